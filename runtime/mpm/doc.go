// Package mpm compresses text into a multilevel pattern matching (MPM) grammar, and searches it
// without decompressing it.
//
// An MPM grammar splits a text at the largest power of two below its length, splits the parts in
// turn, and keeps one rule for equal parts. It suits data that repeats at aligned offsets, such as
// disk images and files of fixed-size records, and can describe texts far larger than memory:
//
//	text := mpm.Compress(data)
//	found := mpm.Search(text, mpm.Compress([]byte("needle")))
//	for offset := range found.All() {
//		fmt.Println(offset)
//	}
//
// A pattern block with the compressed option generates a [Matcher], which also searches a [Text]
// for keyword sets, regexps and approximate patterns of bounded length.
//
// [Search] follows Inenaga, Shinohara and Takeda, "An Efficient Pattern Matching Algorithm on a
// Subclass of Context Free Grammars". For grammars of n and m rules it takes O(mn²) time and O(mn)
// space at worst. It departs from the paper in four ways:
//
//   - The table holds the occurrences that strictly cross a rule's split. The paper's also holds
//     those that touch it, which would be counted twice.
//   - A range of starts is answered by descending the grammar. The paper's choice of three
//     covering rules loses occurrences near the ends of the text.
//   - Entries are computed on demand, and a right half only where its left half occurs. A scan
//     for the pattern's first 16 bytes rules out most splits beforehand.
//   - Rules of up to 32 bytes are kept as their bytes, and parts of the pattern of up to 256 bytes
//     are compared directly, so the many small rules need no entries.
package mpm
