// Cost runs a program and prints its nanoseconds by the clock, its nanoseconds of CPU and its peak bytes
// on one line, and then what the program printed.
//
// Linux charges a new process with the peak memory of the one that started it. So the benchmark,
// which is large, starts programs through this one, which takes about 2 MB.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"time"
)

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: cost PROGRAM [ARGUMENT...]")
	}
	command := exec.Command(os.Args[1], os.Args[2:]...)
	start := time.Now()
	said, err := command.CombinedOutput()
	took := time.Since(start)
	if err != nil {
		log.Fatalf("%v\n%s", err, said)
	}
	p := command.ProcessState
	fmt.Println(took.Nanoseconds(), (p.UserTime() + p.SystemTime()).Nanoseconds(), peakMemory(p))
	os.Stdout.Write(said)
}
