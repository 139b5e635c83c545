package pack

import "reflect"

// Size returns the bytes of data that a table value holds, with shared parts counted once.
// It is the same on every architecture, so a budget gives the same plan everywhere.
func Size[T any](tables T) int { return measure(reflect.ValueOf(tables), dataCosts) }

// costs are what a measure charges for each kind of thing in a table value.
type costs struct {
	text   func(string) int
	number func(reflect.Value) int
	field  func(reflect.StructField, reflect.Value) (overhead int, counts bool)
}

var dataCosts = costs{
	text: func(s string) int { return len(s) },
	number: func(v reflect.Value) int {
		if v.Kind() == reflect.Int || v.Kind() == reflect.Uint {
			return 8
		}
		return int(v.Type().Size())
	},
	field: func(reflect.StructField, reflect.Value) (int, bool) { return 0, true },
}

func measure(v reflect.Value, c costs) int {
	return (&sizer{c, map[uintptr]bool{}, map[string]bool{}}).size(v)
}

type sizer struct {
	costs
	pointers map[uintptr]bool
	strings  map[string]bool // the printer and the linker store equal strings once
}

func (s *sizer) size(v reflect.Value) (n int) {
	switch v.Kind() {
	case reflect.Invalid:
	case reflect.Pointer:
		if !s.pointers[v.Pointer()] {
			s.pointers[v.Pointer()] = true
			n = s.size(v.Elem())
		}
	case reflect.Interface:
		n = s.size(v.Elem())
	case reflect.String:
		if !s.strings[v.String()] {
			s.strings[v.String()] = true
			n = s.text(v.String())
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			if overhead, counts := s.field(field, value); counts && field.IsExported() {
				n += overhead + s.size(value)
			}
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			n += s.size(v.Index(i))
		}
	default:
		n = s.number(v)
	}
	return n
}
