// Primers lists where degenerate primers bind in FASTA files, on either strand and within two
// edits. Given no file, it reads a built-in sample; "-" is standard input.
//
//	go run ./examples/primers genome.fa
package main

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

//go:generate go tool matchgen primers.match

//go:embed sample.fa
var sample string

func main() {
	if err := run(os.Args[1:], os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "primers:", err)
		os.Exit(1)
	}
}

func run(paths []string, stdin io.Reader, stdout io.Writer) (err error) {
	out := bufio.NewWriter(stdout)
	fmt.Fprintln(out, "record\tfrom\tto\tstrand\tprimer\tedits\tcigar\tsite")
	if len(paths) == 0 {
		err = search(strings.NewReader(sample), out)
	}
	for _, path := range paths {
		err = errors.Join(err, searchFile(path, stdin, out))
	}
	return errors.Join(err, out.Flush())
}

func searchFile(path string, stdin io.Reader, out io.Writer) error {
	in := stdin
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		defer f.Close()
		in = f
	}
	if err := search(in, out); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// search prints a line for each site. Places count from 1 and include both ends. They, the bases and
// the CIGAR are those of the forward strand, as in a SAM file.
func search(in io.Reader, out io.Writer) error {
	var cigar []byte
	return readFASTA(in, func(name string, bases []byte) {
		// With Each, a site of one primer does not hide another's that overlaps it.
		for m := range Primers.Each(bases) {
			primer, reverse := Primers.Strand(m.Pattern)
			strand := '+'
			if reverse {
				strand = '-'
			}
			cigar = Primers.Align(cigar[:0], bases, m)
			fmt.Fprintf(out, "%s\t%d\t%d\t%c\t%s\t%d\t%s\t%s\n",
				name, m.Start+1, m.End, strand, Primers.Name(primer), m.Distance, cigar, bases[m.Start:m.End])
		}
	})
}
