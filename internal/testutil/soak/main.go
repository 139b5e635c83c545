// Soak draws seeded pattern, grammar and tree blocks and texts for them, builds each block with every engine
// that can serve it, and compares every method with brute force or package regexp under each vector unit.
//
//	go run ./internal/testutil/soak [-cases N] [-seed N] [-kind NAME] [-workers N]
//	go run ./internal/testutil/soak -block N    # again, for a block that failed
//
// A case is one answer compared: of one method, on one text, from one engine under one vector unit.
// It prints how many there were, and exits with 1 if any was wrong.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"
)

var (
	cases   = flag.Int64("cases", 100_000_000, "stop after so many cases")
	seed    = flag.Uint64("seed", 1, "runs with different seeds draw different blocks")
	only    = flag.String("kind", "", "draw only this kind of block: "+strings.Join(kindNames(), ", ")+", tree")
	trees   = flag.Int("trees", 24, "with -kind tree or with none, compile so many tree blocks, which needs the checkout")
	workers = flag.Int("workers", runtime.NumCPU(), "processes to run")
	replay  = flag.Uint64("block", 0, "try only the block with this number")
	worker  = flag.Int("worker", -1, "run as this one of the processes, and print the tally as JSON")
)

const blocksForASeed = 1_000_000_000

// mostFailures ends a worker early, since one fault tends to show in many blocks.
const mostFailures = 10

func main() {
	log.SetFlags(0)
	if flag.Parse(); flag.NArg() > 0 || *workers < 1 || !slices.Contains(append(kindNames(), "", "tree"), *only) {
		flag.Usage()
		os.Exit(2)
	}
	total, start := newTally(), time.Now()
	switch {
	case *worker >= 0:
		debug.SetGCPercent(800) // the heap is small, and nearly all garbage
		work(total)
		if err := json.NewEncoder(os.Stdout).Encode(total); err != nil {
			log.Fatal(err)
		}
		return
	case *replay > 0:
		try(*replay, total)
	default:
		if *only != "tree" {
			runWorkers(total)
		}
		if *only != "" && *only != "tree" || *trees <= 0 {
			break
		}
		if err := tryTrees(*seed*blocksForASeed, *trees, total); err != nil {
			total.Failures++
			log.Print("FAIL: ", err)
		}
	}
	total.print(os.Stdout, time.Since(start))
	if total.Failures > 0 {
		os.Exit(1)
	}
}

// runWorkers starts processes and not goroutines, because the vector unit is set for a whole process.
func runWorkers(total *tally) {
	program, err := os.Executable()
	if err != nil {
		log.Fatal(err)
	}
	var group sync.WaitGroup
	parts := make([]tally, *workers)
	for i := range parts {
		group.Go(func() {
			command := exec.Command(program, slices.Concat(os.Args[1:], []string{"-worker", fmt.Sprint(i)})...)
			command.Stderr, command.Env = os.Stderr, append(os.Environ(), "GOMAXPROCS=1")
			out, err := command.Output()
			if err == nil {
				err = json.Unmarshal(out, &parts[i])
			}
			if err != nil {
				log.Printf("worker %d: %v", i, err)
				parts[i].Failures++
			}
		})
	}
	group.Wait()
	for i := range parts {
		total.add(&parts[i])
	}
}

func work(t *tally) {
	for n := *seed*blocksForASeed + uint64(*worker); t.Failures < mostFailures; n += uint64(*workers) {
		if t.cases()*int64(*workers) >= *cases {
			return
		}
		if *only == "" || kindOf(n).name == *only {
			try(n, t)
		}
	}
}
