// Package suggest finds the name that a misspelt one was meant to be.
package suggest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// maxLength keeps the quadratic comparison away from text that is no name.
const maxLength = 64

// Hint returns `; did you mean "NAME"?` to end a message with, or "" if no known name is close.
// Of equally close names the first wins.
func Hint(name string, known []string) string {
	if name == "" || len(name) > maxLength {
		return ""
	}
	typed := []rune(strings.ToLower(name))
	best, bound := "", min(max(1, (len(typed)+1)/3), 3)
	bestScore := 2*bound + 2
	for _, candidate := range known {
		if len(candidate) > maxLength || candidate == name {
			continue
		}
		meant := []rune(strings.ToLower(candidate))
		d := bound + 1
		if len(typed) >= 3 && strings.HasPrefix(string(meant), string(typed)) {
			d = 1 // an abbreviation
		}
		if max(len(typed)-len(meant), len(meant)-len(typed)) <= bound {
			d = min(d, edits(typed, meant))
		}
		if d > bound || d >= max(len(typed), len(meant)) {
			continue
		}
		score := 2 * d
		if edits([]rune(name), []rune(candidate)) > d {
			score++ // the case differs too
		}
		if score < bestScore {
			best, bestScore = candidate, score
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// edits counts insertions, deletions, replacements and swaps of neighbours.
func edits(a, b []rune) int {
	var rows [3][maxLength + 1]int
	for i := 0; i <= len(a); i++ {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		for j := 0; j <= len(b); j++ {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				row[j] = 1 + min(above[j], row[j-1], twoAbove[j-2])
			default:
				row[j] = 1 + min(above[j], row[j-1], above[j-1])
			}
		}
	}
	return rows[len(a)%3][len(b)]
}

// FileHint is Hint for a path that does not exist, among the files of its folder.
func FileHint(path string) string {
	if _, err := os.Lstat(path); err == nil {
		return ""
	}
	files, _ := os.ReadDir(filepath.Dir(path)) // with no folder there is nothing to suggest
	names := make([]string, len(files))
	for i, f := range files {
		names[i] = f.Name()
	}
	return Hint(filepath.Base(path), names)
}
