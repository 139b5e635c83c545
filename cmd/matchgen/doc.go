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
// The output stops compiling if one of those constants changes, or has another value on the platform
// that it is built for.
//
// Find tries a spec on files, as grep would, with no Go code. It also reads gzip, zstd, UTF-16, FASTA
// and FASTQ. "matchgen help VERB" lists every flag of a verb.
//
// Usage:
//
//	matchgen [-check] [-o FILE] [-pkg NAME] [-tags LIST] [SPEC...]
//	matchgen find [-lines [-v] | -fasta] [-r] [-raw] [-c] [-o] [-each] [-json] [FLAGS] SPEC [FILE...]
//	matchgen explain [-dot] [-tags LIST] SPEC [BLOCK]
//	matchgen migrate [-diff] [PACKAGE...]
//	matchgen import FILE
//	matchgen compress [FILE...]
//	matchgen decompress [FILE...]
//	matchgen help [VERB]
//	matchgen version
//
// The exit code is 1 after an error and 2 after wrong usage; find has grep's exit codes.
package main
