package templates

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"
)

// A string becomes a constant of the data section if it is this long, or if it occurs twice and is this long.
const longString, sharedString = 2048, 64

// A valuePrinter prints a table value as composite literals that the linker lays out with no code
// at start-up. It works by reflection, so the printed tables are those that gen built and tested.
// It leaves out zero and unexported fields, and puts a field's `doc` tag above it as a comment.
type valuePrinter struct {
	file    *jen.File
	data    *dataSection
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

func newValuePrinter(f *jen.File, data *dataSection, block string, root reflect.Value) *valuePrinter {
	p := &valuePrinter{file: f, data: data, block: block, uses: map[identity]int{}, names: map[identity]string{}, taken: map[string]int{}}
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
		if v.Len() >= sharedString {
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

// sharedVariable returns the name of the variable that several pointers lead to.
func (p *valuePrinter) sharedVariable(pointer reflect.Value) string {
	id := identity{pointer: pointer.Pointer()}
	if p.names[id] == "" {
		p.names[id] = p.name(pointer.Type().Elem().Name())
		declaration := jen.Var().Id(p.names[id]).Op("=").Add(p.expr(pointer.Elem()))
		p.pending = append(p.pending, declaration)
	}
	return p.names[id]
}

// text returns a string's literal, or the name of its constant.
func (p *valuePrinter) text(s string) string {
	id := identity{text: s}
	if len(s) < longString && p.uses[id] < 2 {
		return string(appendQuoted(nil, s))
	}
	if p.names[id] == "" {
		p.names[id] = p.name("data")
		p.data.add(p.names[id], s)
	}
	return p.names[id]
}

func (p *valuePrinter) expr(v reflect.Value) *jen.Statement {
	switch v.Kind() {
	case reflect.Interface:
		return p.expr(v.Elem())
	case reflect.Pointer:
		if v.IsNil() {
			return jen.Nil()
		}
		if p.uses[identity{pointer: v.Pointer()}] > 1 {
			return jen.Op("&").Id(p.sharedVariable(v))
		}
		return jen.Op("&").Add(p.expr(v.Elem()))
	case reflect.String:
		return jen.Id(p.text(v.String()))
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
