package pack

import "reflect"

// Size returns the bytes of data that a table value holds, with shared parts counted once.
// It is the same on every architecture, so a budget gives the same plan everywhere.
func Size[T any](tables T) int {
	return (&sizer{map[uintptr]bool{}, map[string]bool{}}).size(reflect.ValueOf(tables))
}

type sizer struct {
	pointers map[uintptr]bool
	strings  map[string]bool // the linker stores equal strings once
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
			n = v.Len()
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Type().Field(i).IsExported() {
				n += s.size(v.Field(i))
			}
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			n += s.size(v.Index(i))
		}
	case reflect.Int, reflect.Uint:
		n = 8
	default:
		n = int(v.Type().Size())
	}
	return n
}
