//go:build unix

// Package guard places test data beside memory that may not be read, so that a stray load crashes the test.
package guard

import (
	"os"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Pages returns a function that copies a text of up to size bytes to two places: just after one
// forbidden page, and just before another. Each call overwrites the copies of the last.
func Pages(t testing.TB, size int) func(text string) [2]string {
	page := os.Getpagesize()
	usable := (2*size/page + 1) * page
	memory, err := unix.Mmap(-1, 0, usable+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		err = unix.Mprotect(memory[page:page+usable], unix.PROT_READ|unix.PROT_WRITE)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { unix.Munmap(memory) })
	return func(text string) (copies [2]string) {
		for i, at := range []int{page, page + usable - len(text)} {
			copy(memory[at:], text)
			copies[i] = unsafe.String(&memory[at], len(text))
		}
		return copies
	}
}
