package templates

import (
	"fmt"
	"go/format"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"
)

// A dataSection holds the tables of a file's blocks. They go after all that a user may call: first
// their structure, then their long strings as constants. A part that occurs twice is printed once.
type dataSection struct {
	roots []root
	parts parts
	names map[string]int // how often each was asked for
}

// A root is the variable that holds a block's tables.
type root struct {
	block, name string
	value       reflect.Value
}

// add takes the tables that a pointer leads to, and returns the name of their variable.
func (d *dataSection) add(block string, pointer reflect.Value) string {
	name := d.name(block, "tables")
	d.roots = append(d.roots, root{block, name, pointer.Elem()})
	d.parts.count(pointer.Elem())
	return name
}

// has reports whether an earlier block's tables are of a type.
func (d *dataSection) has(t reflect.Type) bool {
	return slices.ContainsFunc(d.roots, func(r root) bool { return r.value.Type() == t })
}

// name returns a new identifier that carries a block's name.
func (d *dataSection) name(block, role string) string {
	if d.names == nil {
		d.names = map[string]int{}
	}
	name := "_" + block + "_" + strings.ToLower(role)
	if d.names[name]++; d.names[name] > 1 {
		return d.name(block, role+strconv.Itoa(d.names[name]))
	}
	return name
}

// render returns the section's source, and adds the imports that it needs to f.
func (d *dataSection) render(f *jen.File) ([]byte, error) {
	if len(d.roots) == 0 {
		return nil, nil
	}
	const clause = "package p\n"
	p := valuePrinter{data: d, types: map[reflect.Type]string{}, explained: map[string]bool{}}
	p.variables.WriteString(clause + "\n// The tables. Only the runtime reads them.\n")
	for _, r := range d.roots {
		p.block = r.block
		p.declare(r.name, r.value)
	}
	for t := range p.types {
		// Rendering a name is what makes a file import its package.
		if err := qualified(f, t.PkgPath(), t.Name()).RenderWithFile(io.Discard, f); err != nil {
			return nil, err
		}
	}
	code, err := format.Source(p.variables.Bytes())
	if err != nil {
		return nil, fmt.Errorf("printing the tables: %w", err)
	}
	code = code[len(clause):]
	for _, c := range p.constants {
		code = appendConstant(code, c.name, c.text)
	}
	return code, nil
}

// oneToALine lays out a composite literal with an element on each line.
var oneToALine = jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}
