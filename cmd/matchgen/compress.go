package main

import (
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/matchgen/matchgen/runtime/mpm"
)

const mpmSuffix = ".mpm"

var compressVerb = verb{
	name: "compress", usage: "[-f] [-o FILE] [FILE...]", summary: "write FILE.mpm, which can be searched without decompressing",
	help: `
Compress writes FILE.mpm beside each FILE, and keeps the original. With no FILE,
or "-", it reads standard input and writes standard output.

The format suits data that repeats at aligned offsets, such as disk images and
fixed-size records. For prose and logs, gzip does better.`,
	setup: func(flags *flag.FlagSet) action {
		c := &conversion{verb: "compress", binary: true, convert: compress}
		c.outputFor = func(input string) (string, error) { return input + mpmSuffix, nil }
		return c.setup(flags)
	},
}

var decompressVerb = verb{
	name: "decompress", usage: "[-f] [-o FILE] [FILE.mpm...]", summary: "restore FILE from FILE.mpm",
	help: `
Decompress writes FILE beside each FILE.mpm, and keeps the original. With no
FILE.mpm, or "-", it reads standard input and writes standard output.`,
	setup: func(flags *flag.FlagSet) action {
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
