// Package table holds the array types of generated tables. Only generated code and the engines use it.
//
// Arrays are little-endian strings. The linker lays a string out as read-only data that needs no
// work at start-up, the compiler reads one far faster than a composite literal, and it means the
// same on every architecture.
package table

// incomparable, as a first field, keeps the code of == for a type and its holders out of programs.
type incomparable [0]func()

// U16 is an array of 16-bit values.
type U16 string

// Len returns the number of values.
func (t U16) Len() int { return len(t) / 2 }

// At returns value i.
func (t U16) At(i int) int {
	s := t[2*i : 2*i+2]
	return int(uint16(s[0]) | uint16(s[1])<<8)
}

// U32 is an array of 32-bit values, each below 1<<31 so that it fits an int everywhere.
type U32 string

// Len returns the number of values.
func (t U32) Len() int { return len(t) / 4 }

// At returns value i.
func (t U32) At(i int) int {
	s := t[4*i : 4*i+4]
	return int(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}

// Strings is an array of strings: string i is Text[Bounds[i]:Bounds[i+1]].
type Strings struct {
	_      incomparable
	Text   string
	Bounds U32
}

// Len returns the number of strings.
func (t *Strings) Len() int { return max(0, t.Bounds.Len()-1) }

// At returns string i.
func (t *Strings) At(i int) string { return t.Text[t.Bounds.At(i):t.Bounds.At(i+1)] }

// Lists is an array of lists of values: list i is Values[Bounds[i]:Bounds[i+1]].
type Lists struct {
	_      incomparable
	Values U32
	Bounds U32
}

// At returns list i.
func (t *Lists) At(i int) U32 { return t.Values[4*t.Bounds.At(i) : 4*t.Bounds.At(i+1)] }
