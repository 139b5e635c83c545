package templates

import (
	"bytes"
	"cmp"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/internal/spell"
)

const (
	maxColumns = 200
	// keyColumns is left for a field's name and the spaces that align its value.
	keyColumns = 32
	// fillColumns is how far a line is filled with short fields or elements.
	fillColumns = 100
	// constantCost is about what it takes to declare a constant, besides its name.
	constantCost = 12
)

// A valuePrinter prints table values as composite literals that the linker lays out with no code
// at start-up. It works by reflection, so the printed tables are those that gen built and tested.
// It leaves out zero and unexported fields, and puts a field's `doc` tag above its first use.
// Indenting is left to the formatter.
type valuePrinter struct {
	data      *dataSection
	block     string // whose name new declarations carry
	variables bytes.Buffer
	constants []*part
	types     map[reflect.Type]string // the named ones printed so far
	explained map[string]bool         // the doc tags printed so far
	shared    []reflect.Value         // pointers whose variables are named but not yet declared
}

// A place is where a value stands in a declaration.
type place struct {
	field  string // the nearest around it
	depth  int
	elided bool // its type goes without saying
}

// room returns the columns that a value may take on its line.
func (at place) room() int { return max(maxColumns-keyColumns-8*at.depth, keyColumns) }

// declare writes a variable that holds v, and then the variables that v is the first to share.
func (p *valuePrinter) declare(name string, v reflect.Value) {
	fmt.Fprintf(&p.variables, "\nvar %s = %s\n", name, p.expr(v, place{depth: len(name) / keyColumns * 4}))
	shared := p.shared
	p.shared = nil
	for _, pointer := range shared {
		p.declare(p.data.parts.ofPointer(pointer).name, pointer.Elem())
	}
}

func (p *valuePrinter) expr(v reflect.Value, at place) string {
	switch v.Kind() {
	case reflect.Invalid:
		return "nil"
	case reflect.Interface:
		return p.expr(v.Elem(), place{field: at.field, depth: at.depth})
	case reflect.Pointer:
		return p.pointer(v, at)
	case reflect.String:
		return p.text(v.String(), at)
	case reflect.Struct, reflect.Slice, reflect.Array:
		if at.elided {
			return p.braces("", v, at)
		}
		return p.braces(p.typeName(v.Type()), v, at)
	}
	return scalar(v)
}

func (p *valuePrinter) pointer(v reflect.Value, at place) string {
	if v.IsNil() {
		return "nil"
	}
	switch part := p.data.parts.ofPointer(v); {
	case part.uses > 1:
		if part.name == "" {
			part.name = p.data.name(p.block, cmp.Or(v.Type().Elem().Name(), at.field))
			p.shared = append(p.shared, v)
		}
		return "&" + part.name
	case at.elided:
		return p.expr(v.Elem(), at)
	}
	return "&" + p.expr(v.Elem(), at)
}

// text returns a string's literal, or the name of a constant if the literal is too long or a name saves space.
func (p *valuePrinter) text(s string, at place) string {
	part := p.data.parts.ofString(s)
	if part.name == "" && len(s) <= at.room() {
		literal := spell.LiteralOf(s).Append(nil, 0, len(s))
		name := len(p.block) + len(at.field) + len("__00")
		if len(literal) <= at.room() && (part.uses-1)*len(literal) <= (part.uses+1)*name+constantCost {
			return string(literal)
		}
	}
	if part.name == "" {
		part.name = p.data.name(p.block, at.field)
		p.constants = append(p.constants, part)
	}
	return part.name
}

// braces returns a composite literal, on one line if it fits.
func (p *valuePrinter) braces(typeName string, v reflect.Value, at place) string {
	var lines []string
	switch {
	case v.Kind() == reflect.Struct:
		lines = p.fields(v, at)
	case v.Type().Elem().Kind() <= reflect.Uint64:
		lines = numbers(v)
	default:
		for i := range v.Len() {
			lines = append(lines, p.expr(v.Index(i), place{at.field, at.depth + 1, true}))
		}
	}
	width := len(typeName)
	for _, line := range lines {
		if width += len(line) + len(", "); strings.Contains(line, "\n") {
			width = maxColumns
		}
	}
	if width <= at.room() || len(lines) == 0 {
		return typeName + "{" + strings.Join(lines, ", ") + "}"
	}
	return typeName + "{\n" + strings.Join(lines, ",\n") + ",\n}"
}

// fields returns the lines of a struct. Short fields share one.
func (p *valuePrinter) fields(v reflect.Value, at place) (lines []string) {
	for field, value := range printedFields(v) {
		line := field.Name + ": " + p.expr(value, place{field: field.Name, depth: at.depth + 1})
		if doc := field.Tag.Get("doc"); doc != "" && !p.explained[doc] {
			p.explained[doc], line = true, "// "+doc+"\n"+line
		}
		last := len(lines) - 1
		if last >= 0 && len(lines[last])+len(line) <= min(fillColumns, at.room()) &&
			!strings.Contains(lines[last]+line, "\n") {
			lines[last] += ", " + line
		} else {
			lines = append(lines, line)
		}
	}
	return lines
}

// numbers returns the lines of an array or slice of scalars. Each has the same count, so that a reader can index them.
func numbers(v reflect.Value) (lines []string) {
	count := v.Len()
	for v.Kind() == reflect.Array && count > 0 && v.Index(count-1).IsZero() {
		count--
	}
	spelt, widest := make([]string, count), 0
	for i := range spelt {
		spelt[i] = scalar(v.Index(i))
		widest = max(widest, len(spelt[i])+len(", "))
	}
	perLine := 32
	for perLine*widest > fillColumns {
		perLine /= 2
	}
	for start := 0; start < count; start += perLine {
		lines = append(lines, strings.Join(spelt[start:min(start+perLine, count)], ", "))
	}
	return lines
}

func (p *valuePrinter) typeName(t reflect.Type) string {
	switch {
	case t.PkgPath() != "":
		if p.types[t] == "" {
			p.types[t] = importName(t.PkgPath()) + "." + t.Name()
		}
		return p.types[t]
	case t.Kind() == reflect.Pointer:
		return "*" + p.typeName(t.Elem())
	case t.Kind() == reflect.Slice:
		return "[]" + p.typeName(t.Elem())
	case t.Kind() == reflect.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), p.typeName(t.Elem()))
	}
	return t.Name()
}

func scalar(v reflect.Value) string {
	switch {
	case v.Kind() == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case v.Kind() == reflect.Uint64 && v.Uint() > 9:
		return fmt.Sprintf("%#x", v.Uint())
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	}
	return strconv.FormatInt(v.Int(), 10)
}
