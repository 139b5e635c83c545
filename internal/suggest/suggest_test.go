package suggest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestHint(t *testing.T) {
	known := []string{"word", "Hex", "hex", "levenshtein", "k", "gap", "gamma"}
	for typed, meant := range map[string]string{
		"wrd": "word", "wodr": "word", "WORD": "word", "hexx": "hex", "Hexx": "Hex", "lev": "levenshtein",
		"levinstein": "levenshtein", "K": "k", "gama": "gamma",
		"x": "", "colour": "", "": "", "word": "", strings.Repeat("İ", 32): "", strings.Repeat("w", 1000): "",
	} {
		if meant != "" {
			meant = `; did you mean "` + meant + `"?`
		}
		assert.Equal(t, meant, Hint(typed, known), typed)
	}
}
