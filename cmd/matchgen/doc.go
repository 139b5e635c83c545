// Matchgen compiles patterns, regular grammars and tree rules into table-driven Go.
//
// Write a spec, alerts.match:
//
//	pattern Alerts (case=ascii, word) {
//		Panic = "panic"
//		Code  = regexp `E[0-9]{4}`
//	}
//
// and name it in a Go file of the same folder:
//
//	//go:generate go tool matchgen alerts.match
//
// Then go generate writes alerts_match.go. It declares the matcher Alerts, which needs no set-up,
// and the constants AlertsPanic and AlertsCode:
//
//	for m := range Alerts.AllString(line) {
//		if m.Pattern == AlertsPanic {
//			fmt.Println(line[m.Start:m.End])
//		}
//	}
//
// With no arguments, matchgen does this for every spec in the current folder, and for the string
// constants that its Go files mark:
//
//	//matchgen:literal Methods (case=ascii)
//	const (
//		get  = "GET"
//		post = "POST"
//	)
//
// Usage:
//
//	matchgen [-check] [-o FILE] [-pkg NAME] [SPEC...]
//	matchgen find [-c] [-json] [-overlapping] [-block NAME] SPEC [FILE...]
//	matchgen explain [-dot] SPEC [BLOCK]
//	matchgen import FILE
//	matchgen compress [FILE...]
//	matchgen decompress [FILE...]
//	matchgen help [VERB]
//	matchgen version
//
// The exit code is 1 after an error and 2 after wrong usage; find has grep's exit codes.
package main
