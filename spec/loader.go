package spec

import (
	"path/filepath"

	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/internal/textfile"
)

// A Loader loads specs, and says how the Go code that they refer to is built. The zero value is what [Load] uses.
type Loader struct {
	// Tags are build tags, as for go build -tags.
	Tags []string
	// Overlay stands in for files on disk, by absolute path. It covers the file to load and the Go files
	// that a directive's constants come from.
	Overlay map[string][]byte
}

// Load reads and parses the spec at path.
func (l Loader) Load(path string) (*File, Diagnostics) {
	if abs, err := filepath.Abs(path); err == nil && l.Overlay[abs] != nil {
		return l.parse(path, l.Overlay[abs])
	}
	source, err := textfile.Read(path)
	if err != nil {
		return &File{Path: path}, Diagnostics{{Pos: Pos{File: path}, Message: err.Error() + suggest.FileHint(path)}}
	}
	return l.parse(path, source)
}
