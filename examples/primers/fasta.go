package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
)

// readFASTA visits each record with its lines joined, so that a site may run across them. It
// reuses the memory of bases.
func readFASTA(in io.Reader, visit func(name string, bases []byte)) error {
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, math.MaxInt) // a whole chromosome may be one line
	var name string
	var bases []byte
	for number := 1; lines.Scan(); number++ {
		switch line := bytes.TrimSpace(lines.Bytes()); {
		case len(line) == 0 || line[0] == ';':
		case line[0] == '>':
			if name != "" {
				visit(name, bases)
			}
			words := bytes.Fields(line[1:])
			if len(words) == 0 {
				return fmt.Errorf("line %d: the record has no name", number)
			}
			name, bases = string(words[0]), bases[:0]
		case name == "":
			return fmt.Errorf("line %d: this is not FASTA, which begins with a line such as >name", number)
		default:
			bases = append(bases, line...)
		}
	}
	if name != "" && lines.Err() == nil {
		visit(name, bases)
	}
	return lines.Err()
}
