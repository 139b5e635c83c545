package tree

// Put, for generated code, stores a node in a field if *i is 0 and the field can hold it, and counts *i down.
func Put[F, N any](i *int, field *F, node N) bool {
	if *i--; *i != -1 {
		return false
	}
	value, ok := any(node).(F)
	if !ok && (any(node) != nil || kindOf(value) != absent) {
		return false
	}
	*field = value
	return true
}

// PutIn, for generated code, is [Put] for each element of a slice in turn.
func PutIn[F, N any](i *int, elements []F, node N) bool {
	at := *i
	if *i -= len(elements); at < 0 || at >= len(elements) {
		return false
	}
	return Put(new(int), &elements[at], node)
}
