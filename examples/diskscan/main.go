// Diskscan lists the traces of files and secrets in compressed disk images, without decompressing them.
//
//	go tool matchgen compress disk.img
//	go run ./examples/diskscan disk.img.mpm
//
// With no arguments it scans a built-in sample.
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/matchgen/matchgen/runtime/mpm"
)

//go:generate go tool matchgen diskscan.match

func main() {
	if err := run(os.Stdout, os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "diskscan:", err)
		os.Exit(1)
	}
}

func run(w io.Writer, paths []string) error {
	if len(paths) == 0 {
		report(w, "sample", mpm.Compress(sample()))
	}
	for _, path := range paths {
		image, err := open(path)
		if err != nil {
			return err
		}
		report(w, path, image)
	}
	return nil
}

func open(path string) (*mpm.Text, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	image, err := mpm.Decode(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return image, nil
}

func report(w io.Writer, name string, image *mpm.Text) {
	const mostShown = 20
	count := Traces.CountCompressed(image)
	fmt.Fprintf(w, "%s: %d bytes, %d traces\n", name, image.Len(), count)
	shown := 0
	for m := range Traces.OverlappingCompressed(image) {
		// Random access expands only these few bytes.
		trace, _ := io.ReadAll(io.NewSectionReader(image, int64(m.Start), int64(m.End-m.Start)))
		fmt.Fprintf(w, "%#010x  %-10s  %q\n", m.Start, Traces.Name(m.Pattern), trace)
		if shown++; shown == mostShown && count > mostShown {
			fmt.Fprintf(w, "and %d more\n", count-mostShown)
			break
		}
	}
}

// sample returns a mostly empty disk with a few files on it, one of them twice.
func sample() []byte {
	const sector = 4096
	disk := make([]byte, 4096*sector)
	copy(disk[8*sector:], "SQLite format 3\x00")
	copy(disk[700*sector:], "%PDF-1.7\n")
	copy(disk[2048*sector-12:], "-----BEGIN EC PRIVATE KEY-----\n") // across the middle of the disk
	copy(disk[3000*sector:], "\x89PNG\r\n\x1a\n")
	copy(disk[3500*sector:], "%PDF-1.7\n")
	return disk
}
