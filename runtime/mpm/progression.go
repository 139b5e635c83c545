package mpm

// A progression is count evenly spaced offsets from first to last. The zero value is empty.
//
// The occurrences of a string that all touch one place in a text form a progression (the paper's
// lemma 1). The methods rely on that: they are not those of general sets.
type progression struct{ first, last, count int64 }

func single(offset int64) progression { return progression{offset, offset, 1} }

func (a progression) empty() bool { return a.count == 0 }

func (a progression) step() int64 {
	if a.count < 2 {
		return 1
	}
	return (a.last - a.first) / (a.count - 1)
}

func (a progression) has(offset int64) bool {
	return !a.empty() && a.first <= offset && offset <= a.last && (offset-a.first)%a.step() == 0
}

func (a progression) shift(by int64) progression {
	if a.empty() {
		return a
	}
	return progression{a.first + by, a.last + by, a.count}
}

// clip keeps the offsets from lo to hi, both included.
func (a progression) clip(lo, hi int64) progression {
	lo, hi = max(lo, a.first), min(hi, a.last)
	if a.empty() || lo > hi {
		return progression{}
	}
	step := a.step()
	from, to := (lo-a.first+step-1)/step, (hi-a.first)/step
	if from > to {
		return progression{}
	}
	return progression{a.first + from*step, a.first + to*step, to - from + 1}
}

// join unites two parts of one progression that share no offset.
func (a progression) join(b progression) progression {
	switch {
	case a.empty():
		return b
	case b.empty():
		return a
	}
	return progression{min(a.first, b.first), max(a.last, b.last), a.count + b.count}
}

// meet intersects the starts at which a pattern's left half occurs with those at which its right
// half follows. Where the halves have different periods, only an end of one run can lie in both.
func (a progression) meet(b progression) (both progression) {
	if a.empty() || b.empty() {
		return progression{}
	}
	if step := a.step(); step == b.step() {
		if (a.first-b.first)%step != 0 {
			return progression{}
		}
		return a.clip(b.first, b.last)
	}
	for _, end := range [...]int64{a.first, a.last, b.first, b.last} {
		if a.has(end) && b.has(end) && !both.has(end) {
			both = both.join(single(end))
		}
	}
	return both
}
