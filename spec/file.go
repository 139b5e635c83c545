package spec

// A File is a checked spec.
type File struct {
	Path    string
	Output  string   // the file to generate, whose package tree blocks use; if empty, one beside Path
	Tags    []string // the build tags under which tree blocks see that package
	Imports []Import // for the Go fragments of tree blocks
	Blocks  []Block
}

// An Import is an import declaration at the top of a spec.
type Import struct {
	Name string // empty unless the declaration renames the package
	Path string
	Pos  Pos
}

// A Block is a *Pattern, a *Grammar or a *Tree.
type Block interface {
	Head() *Header
}

// Header holds what every kind of block has.
type Header struct {
	Name      string
	Pos       Pos
	Doc       string // the comment above the block, without its slashes
	Engine    string // empty for auto; package gen knows the names
	EnginePos Pos
	Budget    int // largest table size in bytes; 0 if the block sets none
}

// Head returns the header itself, so that a block that embeds it is a Block.
func (h *Header) Head() *Header { return h }
