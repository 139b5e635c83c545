package templates

import (
	"encoding/binary"
	"iter"
	"reflect"
)

// A part is a string, or a value behind a pointer, that stands for all that equal it.
type part struct {
	number int
	uses   int    // places that will name it or spell it out
	name   string // of its declaration, once it has one
	text   string // if it is a string
}

// parts finds the equal strings, and the equal values behind pointers, in a file's tables.
type parts struct {
	texts     map[string]*part
	addresses map[address]*part
	values    map[contents]*part
}

// An address has a type because a struct and its first field are at the same place.
type address struct {
	of reflect.Type
	at uintptr
}

type contents struct {
	of  reflect.Type
	key string
}

// printedFields yields the fields of a struct that are exported and not zero.
func printedFields(v reflect.Value) iter.Seq2[reflect.StructField, reflect.Value] {
	return func(yield func(reflect.StructField, reflect.Value) bool) {
		for field, value := range v.Fields() {
			if field.IsExported() && !value.IsZero() && !yield(field, value) {
				return
			}
		}
	}
}

// count records the uses of the parts in v. What lies within equal values counts once.
func (ps *parts) count(v reflect.Value) {
	if ps.texts == nil {
		*ps = parts{map[string]*part{}, map[address]*part{}, map[contents]*part{}}
	}
	switch v.Kind() {
	case reflect.String:
		ps.ofString(v.String()).uses++
	case reflect.Pointer:
		if !v.IsNil() {
			p := ps.ofPointer(v)
			if p.uses++; p.uses == 1 {
				ps.count(v.Elem())
			}
		}
	case reflect.Interface:
		ps.count(v.Elem())
	case reflect.Struct:
		for _, field := range printedFields(v) {
			ps.count(field)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			ps.count(v.Index(i))
		}
	}
}

func (ps *parts) ofString(s string) *part {
	if ps.texts[s] == nil {
		ps.texts[s] = &part{number: len(ps.texts), text: s}
	}
	return ps.texts[s]
}

func (ps *parts) ofPointer(v reflect.Value) *part {
	a := address{v.Type(), v.Pointer()}
	if ps.addresses[a] == nil {
		c := contents{v.Type(), string(ps.appendKey(nil, v.Elem()))}
		if ps.values[c] == nil {
			ps.values[c] = &part{number: len(ps.values)}
		}
		ps.addresses[a] = ps.values[c]
	}
	return ps.addresses[a]
}

// appendKey appends bytes that are the same for two values of a type only if either can stand for the other.
func (ps *parts) appendKey(key []byte, v reflect.Value) []byte {
	if v.IsZero() && v.Kind() != reflect.Struct {
		return append(key, 0)
	}
	key = append(key, 1)
	switch v.Kind() {
	case reflect.String:
		return binary.AppendUvarint(key, uint64(ps.ofString(v.String()).number))
	case reflect.Pointer:
		return binary.AppendUvarint(key, uint64(ps.ofPointer(v).number))
	case reflect.Interface:
		t := v.Elem().Type()
		return ps.appendKey(append(key, t.PkgPath()+" "+t.String()+";"...), v.Elem())
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				key = ps.appendKey(key, value)
			} else if field.Type.Size() > 0 {
				// An unexported field is state, such as a cache, and so the value equals no other.
				key = binary.AppendUvarint(key, uint64(len(ps.values)))
			}
		}
		return key
	case reflect.Slice, reflect.Array:
		key = binary.AppendUvarint(key, uint64(v.Len()))
		for i := range v.Len() {
			key = ps.appendKey(key, v.Index(i))
		}
		return key
	}
	return append(append(key, scalar(v)...), ';')
}
