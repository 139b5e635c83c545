package find

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/spec"
)

// options are the flags of find.
type options struct {
	block, color string
	limit        byteSize
	loader       spec.Loader

	raw, recursive, byLine, fasta                bool // what to search
	each, overlapping, invert                    bool // what to select
	count, json, namesOnly, numbers, only, quiet bool // what to print
}

const defaultLimit = 256 << 20

func (o *options) declare(flags *flag.FlagSet) {
	o.limit = defaultLimit
	cli.TagsFlag(flags, &o.loader)
	flags.StringVar(&o.block, "block", "", "use the block `NAME`, if the spec has several")
	flags.BoolVar(&o.count, "c", false, "print the number of matching lines, or of matches where those are printed")
	flags.StringVar(&o.color, "color", "auto", "colour matches `WHEN`: auto, always or never")
	flags.BoolVar(&o.each, "each", false, "print each entry's matches as if it stood alone, as -o does")
	flags.BoolVar(&o.fasta, "fasta", false, "search each FASTA or FASTQ record's sequence, and print BED")
	flags.BoolVar(&o.json, "json", false, "print a JSON object for each match")
	flags.BoolVar(&o.namesOnly, "l", false, "print only the names of files with a match")
	flags.Var(&o.limit, "limit", "hold up to `SIZE` for one undecided match, or with -lines for one line")
	flags.BoolVar(&o.byLine, "lines", false, "search each line by itself, without its LF or CRLF")
	flags.BoolVar(&o.numbers, "n", false, "print line numbers")
	flags.BoolVar(&o.only, "o", false, "print each match instead of its line")
	flags.BoolVar(&o.overlapping, "overlapping", false, "print overlapping occurrences too, as -o does")
	flags.BoolVar(&o.quiet, "q", false, "print nothing, and stop at the first match")
	flags.BoolVar(&o.recursive, "r", false, "search the files in folders; with no FILE, in the current one")
	flags.BoolVar(&o.raw, "raw", false, "search the bytes as they are: unpack and decode nothing")
	flags.BoolVar(&o.invert, "v", false, "with -lines, select the lines that have no match")
}

// check refuses flags that contradict each other.
func (o *options) check() error {
	switch {
	case o.color != "auto" && o.color != "always" && o.color != "never":
		return fmt.Errorf("-color is auto, always or never, not %q", o.color)
	case o.each && o.overlapping:
		return errors.New("-each and -overlapping are two kinds of match; choose one")
	case o.fasta && (o.byLine || o.numbers || o.invert):
		return errors.New("-fasta searches records, not lines, so it takes no -lines, -n or -v")
	case o.invert && !o.byLine:
		return errors.New("-v selects lines, so it needs -lines")
	case o.invert && o.byMatch():
		return errors.New("-v selects lines with no match, so it takes no -o, -json, -each or -overlapping")
	}
	return nil
}

// byMatch reports whether matches are printed and counted, and not lines.
func (o *options) byMatch() bool { return o.only || o.json || o.overlapping || o.each }

// firstSuffices reports whether the search of an input ends with the first thing that it selects.
func (o *options) firstSuffices() bool { return o.quiet || o.namesOnly }

// A byteSize is a flag such as 4096, 512M or 2GiB. Its units are powers of 1,024.
type byteSize int

const sizeUnits = "KMGT"

func (s byteSize) String() string {
	n, unit := int(s), ""
	for i := 0; i < len(sizeUnits) && n > 0 && n%1024 == 0; i++ {
		n, unit = n/1024, sizeUnits[i:i+1]+"iB"
	}
	return strconv.Itoa(n) + unit
}

func (s *byteSize) Set(text string) error {
	digits := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "IB"), "B")
	scale := 1.0
	for i, unit := range sizeUnits {
		if rest, ok := strings.CutSuffix(digits, string(unit)); ok {
			digits, scale = rest, math.Pow(1024, float64(i+1))
			break
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil || !(n*scale >= 1) {
		return errors.New("a size is above zero, and looks like 4096, 512M or 2G")
	}
	*s = byteSize(min(n*scale, math.MaxInt/4+1)) // no memory holds more, and sums of sizes cannot overflow
	return nil
}
