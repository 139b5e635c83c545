package tree

import (
	"reflect"
	"unsafe"

	"github.com/matchgen/matchgen/runtime/internal/raw"
)

// Marks, for generated code, is the set of the nodes that a visitor has met, if they are pointers.
//
// A map would take several times as long as the rest of the walk. This is a bit for each word of the
// 4 KiB pages of memory that hold nodes. Nodes that were made together share a page.
type Marks struct {
	pages []page
	index []int32 // a hash table of places in pages, counted from 1
	// An action may detach a node. Were that freed, a new node could take its address and its mark.
	// Storing the pointers also keeps nodes off goroutine stacks, which move.
	nodes []unsafe.Pointer
}

type page struct {
	key  uintptr
	bits [8]uint64
}

var marksPool Pool[Marks]

// NewMarks returns an empty set, to be released after use.
func NewMarks() *Marks {
	m := marksPool.Get()
	m.reindex(64)
	return m
}

// Release gives the set's memory back.
func (m *Marks) Release() {
	clear(m.nodes)
	m.pages, m.nodes = m.pages[:0], m.nodes[:0]
	marksPool.Put(m)
}

// Mark adds a node to the set, and reports whether it is new and not nil. Types whose values can
// have the same address, as a struct and its first field do, must have different layers, below 64.
func Mark[T any](m *Marks, node *T, layer uintptr) bool {
	// Values of no size all have one address.
	return node != nil && (unsafe.Sizeof(*node) == 0 || m.add(unsafe.Pointer(node), layer))
}

func (m *Marks) add(node unsafe.Pointer, layer uintptr) bool {
	const wordInPage = 511 << 3
	key, word := uintptr(node)&^wordInPage|layer<<3, uintptr(node)&wordInPage>>3
	place := *m.find(key)
	if place == 0 {
		place = m.addPage(key)
	}
	bits, bit := &raw.Element(m.pages, int(place-1)).bits[word/64], uint64(1)<<(word%64)
	if *bits&bit != 0 {
		return false
	}
	*bits, m.nodes = *bits|bit, append(m.nodes, node)
	return true
}

// find returns the entry of the index that leads to a key, or else the empty one where it belongs.
func (m *Marks) find(key uintptr) *int32 {
	for i := int(uint64(key) * golden >> 33); ; i++ {
		if e := raw.Element(m.index, i&(len(m.index)-1)); *e == 0 || m.pages[*e-1].key == key {
			return e
		}
	}
}

// addPage keeps the index at most an eighth full, so that nearly every probe ends at once.
func (m *Marks) addPage(key uintptr) int32 {
	if m.pages = append(m.pages, page{key: key}); 8*len(m.pages) > len(m.index) {
		m.reindex(4 * len(m.index))
	}
	*m.find(key) = int32(len(m.pages))
	return int32(len(m.pages))
}

func (m *Marks) reindex(size int) {
	m.index = resize(m.index, size)
	clear(m.index)
	for i := range m.pages {
		*m.find(m.pages[i].key) = int32(i + 1)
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
	kind, _ := identify(node, reflect.TypeFor[N]().Kind())
	return kind
}

// identify also returns the address of a distinct node that is a pointer, and otherwise 0. Static is the kind of N.
func identify[N any](node N, static reflect.Kind) (nodeKind, uintptr) {
	if static == reflect.Pointer {
		address := uintptr(*(*unsafe.Pointer)(unsafe.Pointer(&node)))
		if address == 0 {
			return absent, 0
		}
		return distinct, address
	}
	if static != reflect.Interface {
		return distinct, 0
	}
	switch v := reflect.ValueOf(node); {
	case !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil():
		return absent, 0
	case v.Kind() != reflect.Pointer || v.Type().Elem().Size() == 0:
		return copied, 0
	default:
		return distinct, uintptr(v.UnsafePointer())
	}
}
