// Logscan counts the alerts in log files, or in standard input. Given neither, it reads a built-in sample.
//
//	go run ./examples/logscan /var/log/syslog
package main

import (
	"bufio"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
)

//go:generate go tool matchgen alerts.match

//go:embed sample.log
var sample string

func main() {
	var stdin io.Reader = os.Stdin
	if info, err := os.Stdin.Stat(); err != nil || info.Mode()&os.ModeCharDevice != 0 {
		stdin = strings.NewReader("") // a terminal
	}
	if err := run(os.Args[1:], stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "logscan:", err)
		os.Exit(1)
	}
}

func run(paths []string, stdin io.Reader, out io.Writer) (err error) {
	counts := tally{}
	if len(paths) == 0 {
		input := bufio.NewReader(stdin)
		if _, err := input.Peek(1); err == io.EOF {
			fmt.Fprintln(out, "No input, so this is the built-in sample.")
			input.Reset(strings.NewReader(sample))
		}
		err = counts.add(input)
	}
	for _, path := range paths {
		err = errors.Join(err, counts.addFile(path))
	}
	counts.print(out)
	return err
}

// A tally counts the matches of each entry of Alerts.
type tally map[int]int

func (t tally) add(log io.Reader) error {
	scanner := Alerts.Scanner(log)
	for scanner.Scan() {
		t[scanner.Match().Pattern]++
	}
	return scanner.Err()
}

func (t tally) addFile(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	return t.add(f)
}

// print lists the commonest alert first.
func (t tally) print(out io.Writer) {
	total := 0
	for _, alert := range slices.SortedFunc(maps.Keys(t), func(a, b int) int { return cmp.Or(t[b]-t[a], a-b) }) {
		fmt.Fprintf(out, "%7d %s\n", t[alert], Alerts.Name(alert))
		total += t[alert]
	}
	fmt.Fprintf(out, "%7d in all, of which %d crashed a process\n", total, t[AlertsPanic]+t[AlertsSegfault]+t[AlertsMemory])
}
