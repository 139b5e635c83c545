// Primers lists where degenerate primers bind in FASTA files, on either strand and within two
// edits. Given no file, it reads a built-in sample; "-" is standard input.
//
//	go run ./examples/primers genome.fa
package main

import (
	"bufio"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/runtime"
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
	fmt.Fprintln(out, "record\tfrom\tto\tstrand\tprimer\tedits\tsite")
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

// search prints a line for each site. Places count from 1 on the forward strand, and include both ends.
func search(in io.Reader, out io.Writer) error {
	return readFASTA(in, func(name string, bases []byte) {
		for _, s := range sites(bases) {
			fmt.Fprintf(out, "%s\t%d\t%d\t%c\t%s\t%d\t%s\n", name, s.Start+1, s.End, s.strand, Primers.Name(s.Pattern), s.Distance, s.bases)
		}
	})
}

// A site is a match at offsets of the forward strand, with its bases as the primer reads them.
type site struct {
	runtime.Match
	strand byte
	bases  string
}

// sites searches both strands, and leaves bases reversed and complemented.
func sites(bases []byte) (found []site) {
	for m := range Primers.All(bases) {
		found = append(found, site{m, '+', string(bases[m.Start:m.End])})
	}
	reverseComplement(bases)
	for m := range Primers.All(bases) {
		read := string(bases[m.Start:m.End])
		m.Start, m.End = len(bases)-m.End, len(bases)-m.Start
		found = append(found, site{m, '-', read})
	}
	slices.SortStableFunc(found, func(a, b site) int { return cmp.Compare(a.Start, b.Start) })
	return found
}

func reverseComplement(bases []byte) {
	const codes, complements = "ACGTRYKMBVDHacgtrykmbvdh", "TGCAYRMKVBHDtgcayrmkvbhd"
	var complement [256]byte
	for i := range codes {
		complement[codes[i]] = complements[i]
	}
	slices.Reverse(bases)
	for i, base := range bases {
		bases[i] = cmp.Or(complement[base], base)
	}
}
