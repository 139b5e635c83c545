package find

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/matchgen/matchgen/internal/fasta"
	"github.com/matchgen/matchgen/runtime"
)

// A recordSearch is one pass over a FASTA or FASTQ input.
type recordSearch struct {
	*finder
	in       *input
	records  *fasta.Reader
	selected uint64 // matches so far
}

// searchRecords returns the number of matches.
func (f *finder) searchRecords(in *input) (count uint64, err error) {
	s := &recordSearch{finder: f, in: in}
	s.records = fasta.NewReader(s)
	f.buffer = slices.Grow(f.buffer[:0], chunkSize)
	for err == nil && (s.selected == 0 || !f.firstSuffices()) {
		if err = s.records.Next(); err == nil {
			err = s.record()
		}
	}
	if f.shape.upperOnly && s.records.SawLowerCase() {
		f.note(in, "has lower-case bases, which the block matches only with the option case=ascii")
	}
	if err == io.EOF {
		err = nil
	}
	return s.selected, err
}

// Read gives the reader of records more of the input.
func (s *recordSearch) Read(p []byte) (int, error) {
	if err := s.beforeRead(s.in); err != nil {
		return 0, err
	}
	return s.in.Read(p)
}

// record searches a short sequence in one call, and a chromosome as a stream.
func (s *recordSearch) record() error {
	n, err := s.records.Read(s.buffer[:chunkSize]) // it fills the buffer unless the sequence ends
	start := s.buffer[:n]
	if err == io.EOF {
		s.matches(start, func(m runtime.Match) bool { return s.selectMatch(m, start[m.Start:m.End]) })
		return nil
	} else if err != nil {
		return err
	}
	scanner := s.newScanner(io.MultiReader(bytes.NewReader(start), s.records))
	for scanner.Scan() {
		if !s.selectMatch(scanner.Match(), scanner.Bytes()) {
			return nil
		}
	}
	if errors.Is(scanner.Err(), runtime.ErrTooLong) {
		return fmt.Errorf("in record %q, a match that may start at %d is still undecided after %v; raise -limit",
			s.records.Name(), scanner.Decided(), s.limit)
	}
	return scanner.Err()
}

// selectMatch reports whether the search goes on.
func (s *recordSearch) selectMatch(m runtime.Match, text []byte) bool {
	if s.selected++; s.count || s.firstSuffices() {
		return !s.firstSuffices()
	}
	entry, reverse := s.plan.Matcher.Strand(m.Pattern)
	site := site{
		Start: m.Start, End: m.End, Distance: m.Distance,
		Pattern: m.Pattern, Name: s.plan.Matcher.Name(entry), Strand: "+",
	}
	if reverse {
		site.Strand = "-"
	}
	if s.json {
		s.out.jsonSite(s.in.name, s.records.Name(), site, text)
	} else {
		s.out.bed(s.records.Name(), site)
	}
	return true
}
