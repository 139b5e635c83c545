package sample

import (
	text "strings"
	"time"
)

type job struct {
	name  string
	start time.Time
	done  bool
	share float64
}

func (j *job) rename(name string) {
	j.name = j.name // want `SelfAssign: this assigns a variable to itself`
	j.name += j.name
	j.name = name
}

func (j *job) same(other *job) bool {
	if j.share != j.share {
		return false
	}
	return j.done == other.done && j.name == j.name // want `SameOperands: both operands of == are the same`
}

func (j *job) isLate() bool {
	if true == j.done { // want `EqualsTrue: write j.done`
		return false
	}
	return time.Now().Sub(j.start) > time.Hour // want `Since: write time.Since\(j.start\)`
}

func (j *job) isNamed(part string) bool {
	if text.Index(j.name, part) != 0 {
		return -1 != text.Index(j.name, part) // want `Contains: write text.Contains\(j.name, part\)`
	}
	if part != "" { // want `ReturnBool: return part != "" itself`
		return true
	} else {
		return false
	}
}

func finish(jobs []*job, true bool) {
	for _, j := range jobs {
		j.done = j.done == true
		defer j.rename("") // want `DeferInLoop: this call waits`
	}
}
