package tree

import (
	"reflect"
	"unsafe"
)

// Marks, for generated code, is the set of the nodes that a visitor has met, if they are pointers.
//
// A map would take several times as long as the rest of the walk. This is a bit for each word of
// memory, in a hash table of the 512-byte pages that hold nodes. Nodes that were made together share a page.
type Marks struct {
	pages []page
	used  []int32
	// An action may detach a node. Were that freed, a new node could take its address and its mark.
	// Storing the pointers also keeps nodes off goroutine stacks, which move.
	nodes []unsafe.Pointer
}

type page struct {
	key  uintptr // 0 in an empty entry
	bits uint64
}

var marksPool Pool[Marks]

// NewMarks returns an empty set, to be released after use.
func NewMarks() *Marks {
	m := marksPool.Get()
	if m.pages == nil {
		m.pages = make([]page, 256)
	}
	return m
}

// Release gives the set's memory back.
func (m *Marks) Release() {
	for _, i := range m.used {
		m.pages[i] = page{}
	}
	clear(m.nodes)
	m.used, m.nodes = m.used[:0], m.nodes[:0]
	marksPool.Put(m)
}

// Mark adds a node to the set, and reports whether it is new and not nil. Types whose values can
// have the same address, as a struct and its first field do, must have different layers, below 64.
func Mark[T any](m *Marks, node *T, layer uintptr) bool {
	// Values of no size all have one address.
	return node != nil && (unsafe.Sizeof(*node) == 0 || m.add(unsafe.Pointer(node), layer))
}

func (m *Marks) add(node unsafe.Pointer, layer uintptr) bool {
	const wordInPage = 63 << 3
	key, bit := uintptr(node)&^wordInPage|layer<<3, uint64(1)<<(uintptr(node)>>3&63)
	i := m.find(key)
	p := &m.pages[i]
	if p.bits&bit != 0 {
		return false
	}
	p.bits, m.nodes = p.bits|bit, append(m.nodes, node)
	if p.key == 0 {
		if p.key, m.used = key, append(m.used, int32(i)); 4*len(m.used) > len(m.pages) {
			m.grow()
		}
	}
	return true
}

// find returns the entry that has a key, or else the empty one where it belongs.
func (m *Marks) find(key uintptr) int {
	for i := int(uint64(key) * golden >> 33); ; i++ {
		if i &= len(m.pages) - 1; m.pages[i].key == key || m.pages[i].key == 0 {
			return i
		}
	}
}

func (m *Marks) grow() {
	old := m.pages
	m.pages = make([]page, 2*len(old))
	for n, i := range m.used {
		moved := m.find(old[i].key)
		m.pages[moved], m.used[n] = old[i], int32(moved)
	}
}

// Seen, for generated code, is [Marks] for any nodes that can be compared.
type Seen[N comparable] struct{ nodes map[N]struct{} }

// Mark adds a node to the set, and reports whether it is new and not nil.
func (s *Seen[N]) Mark(node N) bool {
	if kind := kindOf(node); kind != distinct {
		return kind == copied
	}
	if s.nodes == nil {
		s.nodes = map[N]struct{}{}
	}
	before := len(s.nodes)
	s.nodes[node] = struct{}{}
	return len(s.nodes) > before
}

// A nodeKind says whether a node can be told from others.
type nodeKind uint8

const (
	absent   nodeKind = iota // nil, or an interface that holds a nil pointer
	distinct                 // by ==
	copied                   // a value in an interface: equal ones are still separate nodes
)

func kindOf[N any](node N) nodeKind {
	if kind := reflect.TypeFor[N]().Kind(); kind != reflect.Interface && kind != reflect.Pointer {
		return distinct
	}
	switch v := reflect.ValueOf(node); {
	case !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil():
		return absent
	case v.Kind() != reflect.Pointer || v.Type().Elem().Size() == 0:
		return copied
	}
	return distinct
}
