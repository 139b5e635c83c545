package table

// Numbers is an array that people may want to read, such as a table of shifts. Its first values are
// written out, and any others packed, so that a long array still compiles quickly.
type Numbers struct {
	First []uint32
	Rest  U32
}

// At returns value i.
func (t *Numbers) At(i int) int {
	if uint(i) < uint(len(t.First)) {
		return int(t.First[i])
	}
	return t.Rest.At(i - len(t.First))
}
