package find

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"
)

const stdinPath = "-"

func displayName(path string) string {
	if path == stdinPath {
		return "(standard input)"
	}
	return path
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() && path != stdinPath
}

// files yields the path of each file to search, and of each folder that cannot be read, with the error.
func (f *finder) files(args []string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if len(args) == 0 && f.recursive {
			walk("", yield)
		} else if len(args) == 0 {
			yield(stdinPath, nil)
		}
		for _, path := range args {
			if f.recursive && isFolder(path) {
				if !walk(path, yield) {
					return
				}
			} else if !yield(path, nil) {
				return
			}
		}
	}
}

// walk yields the regular files below a folder, in the order of their names. As grep -r does, it passes
// over links, which may loop, and over pipes and devices, which may never end. "" is the current folder.
func walk(dir string, yield func(string, error) bool) bool {
	entries, err := os.ReadDir(cmp.Or(dir, "."))
	if err != nil && !yield(cmp.Or(dir, "."), err) {
		return false
	}
	if dir != "" && !os.IsPathSeparator(dir[len(dir)-1]) {
		dir += string(filepath.Separator)
	}
	for _, entry := range entries {
		path := dir + entry.Name()
		if path == stdinPath {
			path = "." + string(filepath.Separator) + path
		}
		if entry.IsDir() && !walk(path, yield) || entry.Type().IsRegular() && !yield(path, nil) {
			return false
		}
	}
	return true
}

func (f *finder) searchFile(path string) (found bool, err error) {
	file := os.Stdin
	if path != stdinPath {
		if file, err = os.Open(path); err != nil {
			return false, err
		}
		defer file.Close()
	}
	info, err := file.Stat()
	if err != nil {
		return false, err
	}
	if info.IsDir() {
		return false, errors.New("is a directory; search it with -r")
	}
	in := &input{name: displayName(path), Reader: file}
	defer in.close()
	if info.Mode().IsRegular() {
		if out, err := os.Stdout.Stat(); err == nil && os.SameFile(info, out) {
			return false, errors.New("the input is also the output")
		}
		if start, err := file.Seek(0, io.SeekCurrent); err == nil {
			in.again = from(file, start)
		}
	}
	if !f.raw {
		if err := in.unwrap(f.plan.Matcher.Bytes); err != nil {
			return false, err
		}
	}
	return f.search(in)
}
