package generate

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return filepath.Clean(path)
}

// realFolder returns the absolute path of a file's folder, with symbolic links followed.
func realFolder(path string) string {
	dir := absolute(filepath.Dir(path))
	if real, err := filepath.EvalSymlinks(dir); err == nil {
		return real
	}
	return dir
}

// sameFile reports whether two paths lead to one file. Their spelling cannot tell: there are links,
// and file systems that ignore case or the composition of accents.
func sameFile(a, b string) bool {
	if absolute(a) == absolute(b) {
		return true
	}
	infoA, _ := os.Stat(a)
	infoB, _ := os.Stat(b)
	return os.SameFile(infoA, infoB)
}

func sameFolder(a, b string) bool { return sameFile(filepath.Dir(a), filepath.Dir(b)) }

// sameName reports whether two paths are one name in one folder to a file system that ignores case.
// The go command refuses two such files on every system.
func sameName(a, b string) bool {
	return strings.EqualFold(filepath.Base(a), filepath.Base(b)) && sameFolder(a, b)
}

// sameSource is sameFile, except that a link in another folder or of another name has its own output.
func sameSource(a, b string) bool { return sameName(a, b) && sameFile(a, b) }

// isGone reports whether nothing has the path. Any other failure to look proves nothing.
func isGone(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}
