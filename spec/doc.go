// Package spec reads and checks matchgen's spec language.
//
// A spec holds pattern, grammar and tree blocks:
//
//	pattern Alerts (case=ascii, word) {
//		Panic = "panic"
//		Code  = regexp `E[0-9]{4}`
//		file "words.txt"
//	}
//
// [Load] and [Parse] return its syntax tree, with list files read and regexps parsed, and every
// error and warning at once. Package gen turns the blocks into tables.
package spec
