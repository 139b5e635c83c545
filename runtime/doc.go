// Package runtime is the API of the matchers that matchgen generates.
//
// Given this spec in alerts.match,
//
//	pattern Alerts (case=ascii, word) {
//		Panic = "panic"
//		Code  = regexp `E[0-9]{4}`
//	}
//
// go generate writes a variable Alerts of type *[Matcher] and the constants AlertsPanic and AlertsCode:
//
//	for m := range Alerts.AllString(line) {
//		if m.Pattern == AlertsPanic {
//			fmt.Println(line[m.Start:m.End])
//		}
//	}
//
// # What programs use
//
// A [Matcher], the [Match] that it finds, and the [Scanner] that it makes for a stream. With api=regexp
// a block is a [Regexp] instead, which has the methods of package regexp.
//
//   - To search: [Matcher.Contains], [Matcher.Find], [Matcher.All], [Matcher.Count], [Matcher.Overlapping].
//   - To ask which rules of a list match: [Matcher.Matching], [Matcher.First], [Matcher.Each].
//   - To classify a whole text, or its start: [Matcher.Lookup], [Matcher.Nearest], [Matcher.Prefix].
//   - To use a match: [Matcher.Groups], [Matcher.Name], [Matcher.Replace], [Matcher.Align], [Matcher.Strand].
//   - For large inputs: [Matcher.Scanner], [Matcher.EachScanner], [Matcher.AllParallel].
//
// Each method that takes its text as a []byte has a twin for strings, such as [Matcher.AllString].
//
// A matcher is static data. It needs no constructor and no work at start-up, and any number of
// goroutines may share it.
//
// # The text must not change
//
// No method copies its text, or keeps it after returning. The runtime uses package unsafe to view a
// []byte as a string, and its inner loops check no bounds. So the text must not change during a
// search, neither in the loop body nor in another goroutine.
//
// # What generated code uses
//
// [Engine], the Format constants and the fields of Matcher and Regexp are exported only for generated files, and so
// are the packages below this one, which hold the engines. Programs import just two of those:
// mpm, for compressed text, and tree, for the labels and errors of tree blocks.
package runtime

// Each of these marks a runtime that can search tables of a format. Generated files refer to their
// format's constant, so one that is too new for the runtime fails to compile with a name that says why.
const (
	Format1 = true
	Format2 = true
)
