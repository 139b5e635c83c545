package templates

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dave/jennifer/jen"
)

// sharedStringMin is the length from which a string that occurs twice is printed once, as a constant.
const sharedStringMin = 64

// A valuePrinter prints a table value as composite literals that the linker lays out with no code
// at start-up. It works by reflection, so the printed tables are those that gen built and tested.
// It leaves out zero and unexported fields, and puts a field's `doc` tag above it as a comment.
type valuePrinter struct {
	file    *jen.File
	block   string
	uses    map[identity]int
	names   map[identity]string // of the parts used more than once
	pending []jen.Code          // their declarations
	taken   map[string]int
}

// An identity is a pointer or the contents of a string.
type identity struct {
	pointer uintptr
	text    string
}

func newValuePrinter(f *jen.File, block string, root reflect.Value) *valuePrinter {
	p := &valuePrinter{file: f, block: block, uses: map[identity]int{}, names: map[identity]string{}, taken: map[string]int{}}
	p.countUses(root)
	return p
}

func (p *valuePrinter) countUses(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		id := identity{pointer: v.Pointer()}
		if p.uses[id]++; p.uses[id] == 1 {
			p.countUses(v.Elem())
		}
	case reflect.Interface:
		p.countUses(v.Elem())
	case reflect.String:
		if v.Len() >= sharedStringMin {
			p.uses[identity{text: v.String()}]++
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Type().Field(i).IsExported() {
				p.countUses(v.Field(i))
			}
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			p.countUses(v.Index(i))
		}
	}
}

// name returns a new identifier that carries the block's name.
func (p *valuePrinter) name(role string) string {
	role = strings.ToLower(role)
	name := "_" + p.block + "_" + role
	if p.taken[role]++; p.taken[role] > 1 {
		name += strconv.Itoa(p.taken[role])
	}
	return name
}

// declare writes a variable that holds v, and then the parts that v shares.
func (p *valuePrinter) declare(name string, v reflect.Value) {
	p.file.Line()
	p.file.Var().Id(name).Op("=").Add(p.expr(v))
	for _, declaration := range p.pending {
		p.file.Line()
		p.file.Add(declaration)
	}
}

func (p *valuePrinter) shared(id identity, role string, keyword *jen.Statement, value func() *jen.Statement) *jen.Statement {
	if p.names[id] == "" {
		p.names[id] = p.name(role)
		declaration := keyword.Id(p.names[id]).Op("=").Add(value())
		p.pending = append(p.pending, declaration)
	}
	return jen.Id(p.names[id])
}

func (p *valuePrinter) expr(v reflect.Value) *jen.Statement {
	switch v.Kind() {
	case reflect.Interface:
		return p.expr(v.Elem())
	case reflect.Pointer:
		if v.IsNil() {
			return jen.Nil()
		}
		if id := (identity{pointer: v.Pointer()}); p.uses[id] > 1 {
			return jen.Op("&").Add(p.shared(id, v.Type().Elem().Name(), jen.Var(), func() *jen.Statement { return p.expr(v.Elem()) }))
		}
		return jen.Op("&").Add(p.expr(v.Elem()))
	case reflect.String:
		literal := func() *jen.Statement { return jen.Id(quote(v.String())) }
		if id := (identity{text: v.String()}); p.uses[id] > 1 {
			return p.shared(id, "data", jen.Const(), literal)
		}
		return literal()
	case reflect.Struct, reflect.Slice, reflect.Array:
		return p.typeOf(v.Type()).Add(p.elements(v))
	}
	return jen.Id(scalar(v))
}

var oneToALine = jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}

// elements prints the braces of a composite literal and what is between them.
func (p *valuePrinter) elements(v reflect.Value) *jen.Statement {
	var lines []jen.Code
	switch {
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.IsExported() && !v.Field(i).IsZero() {
				line := jen.Null()
				if doc := field.Tag.Get("doc"); doc != "" {
					line = jen.Comment(doc).Line()
				}
				lines = append(lines, line.Id(field.Name).Op(":").Add(p.expr(v.Field(i))))
			}
		}
	case v.Type().Elem().Kind() <= reflect.Uint64:
		const perLine = 16
		for start := 0; start < v.Len(); start += perLine {
			var numbers []string
			for i := start; i < min(start+perLine, v.Len()); i++ {
				numbers = append(numbers, scalar(v.Index(i)))
			}
			lines = append(lines, jen.Id(strings.Join(numbers, ", ")))
		}
		if len(lines) == 1 {
			return jen.Values(lines...)
		}
	default:
		for i := range v.Len() {
			if element := v.Index(i); element.Kind() == reflect.Struct || element.Kind() == reflect.Array {
				lines = append(lines, p.elements(element))
			} else {
				lines = append(lines, p.expr(element))
			}
		}
	}
	return jen.Custom(oneToALine, lines...)
}

func (p *valuePrinter) typeOf(t reflect.Type) *jen.Statement {
	switch {
	case t.PkgPath() != "":
		return qualified(p.file, t.PkgPath(), t.Name())
	case t.Kind() == reflect.Pointer:
		return jen.Op("*").Add(p.typeOf(t.Elem()))
	case t.Kind() == reflect.Slice:
		return jen.Index().Add(p.typeOf(t.Elem()))
	case t.Kind() == reflect.Array:
		return jen.Index(jen.Lit(t.Len())).Add(p.typeOf(t.Elem()))
	}
	return jen.Id(t.Name())
}

func scalar(v reflect.Value) string {
	switch {
	case v.Kind() == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case v.Kind() == reflect.Uint64:
		return fmt.Sprintf("%#x", v.Uint())
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	}
	return strconv.FormatInt(v.Int(), 10)
}

// quote keeps text readable, and spells binary data in ASCII so that no editor can harm it.
func quote(s string) string {
	if utf8.ValidString(s) && !strings.Contains(s, "\x00") {
		return strconv.Quote(s)
	}
	const hex = "0123456789abcdef"
	b := append(make([]byte, 0, 4*len(s)+2), '"')
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			b = append(b, '\\', 'x', hex[c>>4], hex[c&15])
		} else {
			b = append(b, c)
		}
	}
	return string(append(b, '"'))
}
