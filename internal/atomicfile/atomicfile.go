// Package atomicfile writes files so that a failure leaves what was there before.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/matchgen/matchgen/internal/textfile"
)

// A File is the next contents of a path, held in a temporary file beside it until Commit.
type File struct {
	path   string // as the caller named it
	target string // with symbolic links followed
	temp   *os.File
}

// Create starts a file. The caller defers Discard, writes, and calls Commit.
// A file that exists at path keeps its permissions.
func Create(path string) (*File, error) {
	f := &File{path: path, target: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		f.target = target
	}
	old, statErr := os.Stat(f.target)
	if statErr == nil && !old.Mode().IsRegular() {
		return nil, f.describe(errors.New("it is not a regular file"))
	}
	// The dot hides a file left by a killed process from the go command.
	name := filepath.Join(filepath.Dir(f.target), fmt.Sprintf(".matchgen-%016x.tmp", rand.Uint64()))
	var err error
	if f.temp, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, f.describe(err)
	}
	if statErr == nil {
		f.Chmod(old.Mode().Perm())
	}
	return f, nil
}

// Write adds to the contents.
func (f *File) Write(data []byte) (int, error) {
	n, err := f.temp.Write(data)
	return n, f.describe(err)
}

// Chmod sets the permissions, where the file system has them.
func (f *File) Chmod(mode fs.FileMode) { _ = f.temp.Chmod(mode) }

// Commit puts the contents at the path.
func (f *File) Commit() error {
	err := f.temp.Close()
	if err == nil {
		err = os.Rename(f.temp.Name(), f.target)
	}
	return f.describe(err)
}

// Discard removes the temporary file. After Commit it does nothing.
func (f *File) Discard() {
	_ = f.temp.Close()
	_ = os.Remove(f.temp.Name())
}

func (f *File) describe(err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "cannot write", Path: f.path, Err: textfile.Cause(err)}
}
