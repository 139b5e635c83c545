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
// A matcher is static data. It needs no constructor and no work at start-up, and any number of
// goroutines may share it. No method copies its text.
//
// The packages below this one hold the engines, whose tables generated code fills in. Programs do
// not import them, except for mpm, which handles compressed text, and tree, which has the labels
// and errors of tree blocks.
package runtime

// Format1 marks a runtime that can search tables of format 1. Generated files refer to their
// format's constant, so one that is too new for the runtime fails to compile with a name that says why.
const Format1 = true
