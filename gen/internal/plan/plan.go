// Package plan is the vocabulary between the planner and the constructions: a problem goes to each
// engine, an offer comes back, and the cheapest offer is built.
package plan

import (
	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// A Problem is a pattern block and what is known of the text it will search.
type Problem struct {
	*spec.Pattern
	Text   *stats.Model
	Limit  int // bytes that an engine's tables may take
	shared map[string]sharedPart
}

// An Offer is an engine's estimate for a problem, made without the costly part of building it.
//
// Costs are CPU cycles for each byte of typical text, on a core of about 4 GHz that waits 5 cycles
// for a load and 15 for a wrong branch. A dense table walk costs 7.
type Offer struct {
	Cost       float64 // with a vector unit
	ScalarCost float64 // without one
	Basis      string  // what the estimate rests on, as a short phrase
	QuickStart bool    // it takes only a few cycles to begin a search
	// Build makes the tables. It fails, promptly and with a reason that a user can act on,
	// if they would pass the problem's limit.
	Build func() (*Built, error)

	// The planner fills these in.
	Engine  string
	Refusal error  // why the engine cannot serve the problem, if so
	Built   *Built // what Build returned, once the planner has asked
}

// An Offerer makes an engine's offer, or says why the engine cannot serve the problem.
// The reason completes the sentence "Engine X cannot serve this block: ...".
type Offerer func(*Problem) (Offer, error)

// Built is a finished engine.
type Built struct {
	Engine runtime.Engine
	Reach  int // see runtime.Matcher
	Min    int // likewise
	Report Report
}

// A Report is what explain shows of an engine.
type Report struct {
	Facts  []Fact
	Tables []Table
	Graph  func() *Graph // nil if there is nothing to draw
	// EntryBytes is the size that each entry adds to the tables, or nil if the engine cannot tell.
	EntryBytes []int
	Warnings   []Warning
}

// A Warning says that an entry is left on a slow path, and what to do about it.
// Its text completes a sentence whose subject is the entry.
type Warning struct {
	Entry int
	Text  string
}

// A Fact is one line of a report, such as "states" and "12".
type Fact struct{ Name, Value string }

// A Table is a titled grid whose first row is its heading.
type Table struct {
	Title   string
	Rows    [][]string
	Omitted int // further rows that were not worth making
}

// MaxTableRows is the most rows of a Table that explain shows below the heading.
const MaxTableRows = 40

// A Graph is an automaton to draw. Labels are plain text. An edge names nodes by index.
type Graph struct {
	Nodes []Node
	Edges []Edge
	Note  string // how to read it, if that is not plain
}

// MaxGraphNodes is the most states worth drawing; a Graph of a larger automaton holds the first so many.
const MaxGraphNodes = 500

// A Node is a state in a Graph.
type Node struct {
	Label        string
	Start, Final bool
}

// An Edge is a transition in a Graph.
type Edge struct {
	From, To int
	Label    string
	Dashed   bool // for failure links and empty moves
}
