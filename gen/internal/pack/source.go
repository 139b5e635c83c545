package pack

import (
	"reflect"
	"strconv"

	"github.com/matchgen/matchgen/internal/spell"
)

// SourceSize estimates the bytes of Go source that a table value is printed as, with shared parts counted once.
//
// A byte of a string takes one byte of source if it is printable ASCII, two if it is one of
// \a \b \t \n \v \f \r " \, and else four. So cells that count from 0x23 are smaller than cells that count from 0.
func SourceSize[T any](tables T) int { return measure(reflect.ValueOf(tables), sourceCosts) }

var sourceCosts = costs{
	text: func(s string) int {
		const quotes, widthForEachBreakByte = 2, 22
		width := spell.LiteralOf(s).Width()
		return quotes + width + width/widthForEachBreakByte
	},
	number: func(v reflect.Value) int {
		switch {
		case v.CanUint():
			return len(strconv.FormatUint(v.Uint(), 10)) + len(", ")
		case v.CanInt():
			return len(strconv.FormatInt(v.Int(), 10)) + len(", ")
		}
		return len("true, ")
	},
	field: func(f reflect.StructField, v reflect.Value) (int, bool) {
		const punctuation, typeName = 4, 24
		n := len(f.Name) + punctuation
		if v.Kind() > reflect.Uint64 && (v.Kind() != reflect.String || v.Len() > 32) {
			n += typeName // or the name of a constant
		}
		return n, !v.IsZero()
	},
}
