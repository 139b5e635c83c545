// Package format2 holds what format 2 of the generator wrote for testdata/frozen.match: blocks for
// every engine and table. Users have checked in files like frozen.go, so it is never generated again,
// and its test must pass with every later runtime.
package format2
