package spec

// inexactOptions are those under which an occurrence is not just a word of an entry.
var inexactOptions = []string{"distance", "delta", "gamma", "sequence", "subpattern"}

// anchoredHint says what serves where the anchored option does not.
const anchoredHint = "without anchored, Prefix still gives the match at the start of a text"

// checkAnchored reports what an anchored pattern block cannot have.
func (b *patternBuilder) checkAnchored() {
	if !b.Anchored {
		return
	}
	p, o := b.p, b.options
	for _, name := range inexactOptions {
		if o.has(name) {
			p.errorf(o.pos(name), "options %s and anchored clash: tokens are exact; %s", name, anchoredHint)
		}
	}
	if b.Best {
		p.errorf(o.pos("prefer"), "options prefer=best and anchored clash: tokens are exact, so use prefer=longest")
	}
	if b.Compressed {
		p.errorf(o.pos("compressed"), "options compressed and anchored clash: compressed text can only be searched")
	}
	if o.has("sample") {
		p.warnf(o.pos("sample"), "sample has no effect: an anchored block does not search")
	}
	for _, e := range b.Entries {
		if len(e.Items) > 1 {
			p.errorf(e.Pos, `an anchored block has no "then": write one regexp, with (?s:.*?) between the parts`)
		}
	}
}
