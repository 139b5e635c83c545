package tree

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// A RuleSet, for generated code, is what a visitor or a rewriter knows of its block.
type RuleSet struct {
	Name  string
	Names []string // of the rules
	// Actions has a byte for each rule of a rewriter: 'p' if its action only picks a bound node, 'r' if it
	// names the root of its template, and otherwise '.'.
	Actions string
	Depth   int // of the deepest template, in edges
	Limit   int // 0 for defaultLimit
	// InPlace says that some action may change the nodes that it is given.
	InPlace bool
}

// Rewriting is the generated part of a rewriter.
type Rewriting[N any] interface {
	// Kids appends a node's children, nil ones too.
	Kids(dst []N, node N) []N
	// SetKid replaces a child, and returns the node, or its copy if it is a value.
	// It fails if the node cannot hold kid.
	SetKid(node N, i int, kid N) (N, bool)
	// Apply runs the action of the first rule that matches, and returns its result and the rule, or -1.
	Apply(node N) (N, int)
}

// A Rewriter, for generated code, rewrites a graph until no rule applies. It takes time and memory in
// proportion to the distinct nodes, their edges and the rewrites made.
//
// A depth-first walk settles each node after its children, which is all that a graph with no cycle
// needs. In a cycle a node is settled while one of its descendants can still change. So each node lists
// its parents, and a change queues those near enough for their templates to see it. Guards can see
// further, and actions can change settled nodes in place, so then a last pass must find nothing to do.
type Rewriter[N comparable] struct {
	rules *RuleSet
	code  Rewriting[N]

	records[N]
	uses   []use // use 0 stands for none
	frames []frame
	kids   []N     // of each frame in turn
	queues [2][]id // narrow nodes go first, so that a wide one is not scanned again for each child that changes
	woken  []id

	rewrites int  // in this pass
	unsure   bool // some node was settled before all that lies below it
	budget
	err error
}

// A use is an entry in a list of parents.
type use struct {
	parent id
	next   int32
}

// A frame is a node whose children are being settled.
type frame struct {
	id, kid   id // kid is the child in hand, once it has been looked up
	first, at int
	changed   bool
	unwrapped bool // a child has become a node that an action had put inside its result
}

// Rewrite returns what becomes of root. After an error the graph is whole, but rewritten only in part.
func (r *Rewriter[N]) Rewrite(rules *RuleSet, code Rewriting[N], root N) (N, error) {
	r.rules, r.code, r.budget = rules, code, newBudget(rules.Limit)
	r.kind = reflect.TypeFor[N]().Kind()
	for again := !r.isAbsent(root); again; r.repeated = true {
		r.add(record[N]{})
		r.uses, r.unsure = append(r.uses, use{}), rules.InPlace
		top := r.lookUp(root, 0, 0)
		for next := top; next != 0 && r.err == nil; next = r.dequeue() {
			r.settle(next)
		}
		root = r.record(r.resolve(top)).node
		again = r.err == nil && r.unsure && r.rewrites > 0 && !r.isAbsent(root)
		r.reset()
	}
	err := r.err
	r.code, r.err = nil, nil
	return root, err
}

func (r *Rewriter[N]) reset() {
	if r.records.reset(); cap(r.kids) > keptNodes {
		r.kids = nil
	}
	clear(r.kids[:cap(r.kids)])
	r.uses, r.frames, r.kids = r.uses[:0], r.frames[:0], r.kids[:0]
	r.queues, r.rewrites = [2][]id{}, 0
}

// lookUp returns the record of a node that an action or the input made a child of parent, at a count of rewrites.
func (r *Rewriter[N]) lookUp(node N, parent id, authoredAt int) id {
	fresh := record[N]{node: node, authoredAt: authoredAt}
	kind, address := identify(node, r.kind)
	if kind == absent {
		fresh.phase = settled
	}
	if kind != distinct {
		return r.add(fresh)
	}
	latest := r.latest(node, address)
	found := *latest
	for r.record(found).outer != 0 && !r.isNewEdge(parent, authoredAt, r.record(found).outer) {
		found = r.record(found).outer
	}
	// Only the action that replaced a node can wrap it. A later one has seen it round a cycle, by an old edge.
	wrapped := r.record(found).replacedAt == authoredAt && r.isNewEdge(parent, authoredAt, found) &&
		r.record(r.resolve(found)).phase == active
	if found != 0 && !wrapped {
		return found
	}
	fresh.outer = found
	*latest = r.add(fresh)
	return *latest
}

func (r *Rewriter[N]) isAbsent(node N) bool {
	kind, _ := identify(node, r.kind)
	return kind == absent
}

// isNewEdge reports whether an edge to a replaced node was made by the action that replaced it, or by a later one.
func (r *Rewriter[N]) isNewEdge(parent id, authoredAt int, to id) bool {
	old := r.record(to)
	if old.replacedAt == 0 || authoredAt < old.replacedAt {
		return false
	}
	for u := old.uses; u != 0; u = r.uses[u].next {
		if r.uses[u].parent == parent {
			return false
		}
	}
	return true
}

// resolve returns what a node has become, and shortens the way there.
func (r *Rewriter[N]) resolve(from id) id {
	last := from
	for r.record(last).next != 0 {
		last = r.record(last).next
	}
	for from != last {
		from, r.record(from).next = r.record(from).next, last
	}
	return last
}

func (r *Rewriter[N]) push(node id) {
	r.frames = append(doubled(r.frames), frame{first: len(r.kids)})
	r.load(node)
}

// load makes the top frame start over with a node.
func (r *Rewriter[N]) load(node id) {
	const widest = 16
	f, rec := &r.frames[len(r.frames)-1], r.record(node)
	r.kids = r.code.Kids(doubled(r.kids[:f.first]), rec.node)
	*f = frame{id: node, first: f.first, at: f.first}
	rec.phase, rec.dirty, rec.wide = active, false, len(r.kids)-f.first > widest
	r.spendOnEdges(len(r.kids) - f.first)
}

func (r *Rewriter[N]) pop() {
	last := len(r.frames) - 1
	r.frames, r.kids = r.frames[:last], r.kids[:r.frames[last].first]
}

// settle rewrites a node, after all the unseen nodes below it.
func (r *Rewriter[N]) settle(node id) {
	for r.push(node); len(r.frames) > 0 && r.err == nil; {
		switch f := &r.frames[len(r.frames)-1]; {
		case f.at < len(r.kids):
			r.scan(f)
		case f.unwrapped: // only now, or the later children would be taken for an action's too
			f.unwrapped, r.record(f.id).authoredAt = false, r.rewrites
		case r.record(f.id).dirty:
			r.load(f.id)
			f.changed = true
		default:
			r.match(f)
		}
	}
}

// scan settles the frame's next child, and points the node at what that has become.
func (r *Rewriter[N]) scan(f *frame) {
	if f.kid == 0 {
		if r.isAbsent(r.kids[f.at]) {
			f.at++
			return
		}
		f.kid = r.lookUp(r.kids[f.at], f.id, r.record(f.id).authoredAt)
	}
	to := r.resolve(f.kid)
	parent, kid := r.record(f.id), r.record(to)
	if kid.phase == unseen {
		r.push(to)
		return
	}
	if to != f.kid || kid.recopied {
		updated, ok := r.code.SetKid(parent.node, f.at-f.first, kid.node)
		if !ok {
			r.misfit(parent.node, f.at-f.first, kid)
			return
		}
		kind, _ := identify(updated, r.kind)
		parent.node, parent.recopied, f.changed = updated, kind == copied, true
		parent.rule, f.unwrapped = kid.rule, f.unwrapped || kid.outer != 0
	}
	r.uses, kid.uses = append(doubled(r.uses), use{f.id, kid.uses}), int32(len(r.uses))
	r.unsure = r.unsure || kid.phase != settled
	f.kid, f.at = 0, f.at+1
}

// match applies the first rule that matches at the frame's node, whose children are settled.
func (r *Rewriter[N]) match(f *frame) {
	if rec := r.record(f.id); !rec.matched && rec.authoredAt == 0 {
		rec.matched = true
		r.earn(len(r.kids) - f.first)
	}
	node := r.record(f.id).node
	result, rule := r.code.Apply(node)
	if rule >= 0 || f.changed {
		r.wake(f.id)
	}
	if rule < 0 {
		r.record(f.id).phase = settled
		r.pop()
		return
	}
	r.rewrites++
	returned := r.lookUp(result, -1, r.rewrites)
	to := r.resolve(returned)
	if r.spendOnRewrite(rule); r.isSpent() {
		r.unsettled(node)
	}
	old, rec, action := r.record(f.id), r.record(to), r.rules.Actions[rule]
	if rec.rule = int32(rule); to != f.id {
		if old.next, old.phase = to, settled; action == 'r' {
			old.replacedAt = r.rewrites
		}
		if rec.phase == active || rec.phase == settled && (action == 'p' || r.isAbsent(rec.node)) {
			r.pop()
			return
		}
	} else if returned != to {
		// The template saw round a cycle, to what this node has replaced. The nodes on the way must catch up first.
		rec.phase, r.unsure, r.queues[1] = queued, true, append(r.queues[1], to)
		r.pop()
		return
	}
	// The action may have changed the result in place, even if that is an old node.
	rec.authoredAt = r.rewrites
	r.load(to)
}

// wake queues the ancestors whose templates can reach a node that has changed.
func (r *Rewriter[N]) wake(node id) {
	r.woken = append(r.woken[:0], node)
	for level, next := 0, 0; level < max(r.rules.Depth, 1) && next < len(r.woken); level++ {
		for end := len(r.woken); next < end; next++ {
			rec := r.record(r.woken[next])
			for u := rec.uses; u != rec.woken; u = r.uses[u].next {
				switch parent := r.uses[u].parent; r.record(parent).phase {
				case active:
					r.record(parent).dirty = r.record(parent).dirty || level == 0 && parent != node
				case settled:
					if p := r.record(parent); p.next == 0 {
						p.phase, r.unsure = queued, true
						r.queues[Bit(p.wide)], r.woken = append(r.queues[Bit(p.wide)], parent), append(r.woken, parent)
					}
				}
			}
			rec.woken = rec.uses
		}
	}
}

// dequeue returns the next node to settle again, or 0.
func (r *Rewriter[N]) dequeue() id {
	for i := range r.queues {
		for q := &r.queues[i]; len(*q) > 0; {
			next := (*q)[0]
			if *q = (*q)[1:]; r.record(next).phase == queued {
				return next
			}
		}
	}
	return 0
}

func (r *Rewriter[N]) unsettled(node N) {
	rules := slices.Sorted(slices.Values(r.suspects))
	names := make([]string, len(rules))
	for i, rule := range rules {
		names[i] = r.rules.Names[rule]
	}
	message := r.rules.Name + ": these rules never settle, or need a higher limit: " + strings.Join(names, "; ")
	r.err = &Error[N]{Node: node, Rules: rules, message: message}
}

func (r *Rewriter[N]) misfit(parent N, i int, kid *record[N]) {
	message := r.rules.Name + ": " + TypeName(parent) + " cannot take the " + TypeName(kid.node) + " that " +
		r.rules.Names[kid.rule] + " returned as its child " + strconv.Itoa(i)
	r.err = &Error[N]{Node: parent, Rules: []int{int(kid.rule)}, message: message}
}

// doubled makes room in a slice that is nearly full. Append would grow a large one by only a quarter,
// and so allocate five times its final size.
func doubled[T any](s []T) []T {
	if cap(s)-len(s) < 4 {
		return slices.Grow(s, len(s)+4)
	}
	return s
}
