// Package mpm compresses text into a multilevel pattern matching (MPM) grammar, and searches it
// without decompressing it. A program needs these names:
//
//   - [Compress] and [CompressReader] make a [Text]; [Text.Encode] and [Decode] write and read it as a .mpm file.
//   - [Matcher] is what a pattern block with the compressed option generates. It searches a Text
//     for keyword sets, regexps and approximate patterns of bounded length.
//   - [Search] finds one Text in another, and gives the [Occurrences].
//   - [FromRules] builds a Text from [Letter] and [Pair] rules, which can be far larger than memory.
//
// [Grammar], [Text.Grammar] and the fields of Matcher are for generated code only.
//
//	text := mpm.Compress(data)
//	found := mpm.Search(text, mpm.Compress([]byte("needle")))
//	for offset := range found.All() {
//		fmt.Println(offset)
//	}
//
// The grammar splits a text at the largest power of two below its length, splits the parts in turn,
// and keeps one rule for equal parts. So it sees only repeats at aligned offsets, and pays only where
// those are nearly all of the data, as in many snapshots of one disk. For anything else zstd makes
// smaller files, and decompressing and scanning them is faster. docs/compressed.md has the details.
package mpm
