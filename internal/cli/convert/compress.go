// Package convert holds the verbs compress and decompress.
package convert

import (
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/runtime/mpm"
)

const mpmSuffix = ".mpm"

// Compress is "matchgen compress".
var Compress = cli.Verb{
	Name:    "compress",
	Usage:   "[-f] [-o FILE] [FILE...]",
	Summary: "write FILE.mpm, which can be searched without decompressing",
	Help: `
Compress writes FILE.mpm beside each FILE, and keeps the original. With no FILE,
or "-", it reads standard input and writes standard output.

The format pays only where nearly all data repeats at aligned offsets, as in
snapshots of one disk. Otherwise zstd does better.`,
	Setup: func(flags *flag.FlagSet) cli.Action {
		c := &conversion{verb: "compress", binary: true, convert: compress}
		c.outputFor = func(input string) (string, error) { return input + mpmSuffix, nil }
		return c.setup(flags)
	},
}

// Decompress is "matchgen decompress".
var Decompress = cli.Verb{
	Name: "decompress", Usage: "[-f] [-o FILE] [FILE.mpm...]", Summary: "restore FILE from FILE.mpm",
	Help: `
Decompress writes FILE beside each FILE.mpm, and keeps the original. With no
FILE.mpm, or "-", it reads standard input and writes standard output.`,
	Setup: func(flags *flag.FlagSet) cli.Action {
		c := &conversion{verb: "decompress", convert: decompress, outputFor: withoutMPMSuffix}
		return c.setup(flags)
	},
}

func withoutMPMSuffix(input string) (string, error) {
	output, ok := strings.CutSuffix(input, mpmSuffix)
	if !ok || filepath.Base(input) == mpmSuffix {
		return "", fmt.Errorf("%s is not named like FILE.mpm; name the output with -o", input)
	}
	return output, nil
}

func compress(out io.Writer, in io.Reader, m *meter) error {
	// The heap has no pointers, so frequent collection is cheap, and it lowers the peak by a third.
	defer debug.SetGCPercent(debug.SetGCPercent(5))
	text, err := mpm.CompressReader(io.TeeReader(in, m.stage("reading", m.inputSize)))
	if err != nil {
		return err
	}
	return text.Encode(io.MultiWriter(out, m.stage("writing", 0)))
}

func decompress(out io.Writer, in io.Reader, m *meter) error {
	text, err := mpm.Decode(io.TeeReader(in, m.stage("reading", m.inputSize)))
	if err != nil {
		return err
	}
	_, err = text.WriteTo(io.MultiWriter(out, m.stage("writing", text.Len())))
	return err
}
