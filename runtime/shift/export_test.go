package shift

import "github.com/matchgen/matchgen/runtime"

// Reads counts the bytes that one of this package's engines looks at to find every match in a text.
func Reads(e runtime.Engine, text string, overlap bool) int {
	return e.(interface {
		search(text string, at int, overlap bool, yield func(runtime.Match) bool) (reads int)
	}).search(text, 0, overlap, func(runtime.Match) bool { return true })
}

// ReadsToFirst counts those that it looks at to find the first.
func ReadsToFirst(e *DeadZone, text string) int { return e.search(text, 0, false, new(first).keep) }
