package workload

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// HitEntries is how many of a problem's first entries may have hits planted in its text.
const HitEntries = 10

// A Problem is a block for one of the 336 kinds in docs/approximate.md, and a text for it.
type Problem struct {
	Name    string // its six letters, its text and its number of entries
	Options []string
	Entries []string
	Text    []byte
}

// Spec returns the problem's block, named M, with the given options added.
func (p *Problem) Spec(options ...string) string {
	return blockSpec("M", "%s", p.Entries, slices.Concat(p.Options, options))
}

// A Source is a text, and a way to draw the words to look for in it.
type Source struct {
	Name string
	Text []byte
	Word func(random *rand.Rand, length int) string
}

// English draws words and phrases from a list of words that has some of each length from 4 to 12.
func English(words []string, text []byte) Source {
	byLength := map[int][]string{}
	for _, w := range words {
		if strings.Trim(w, "abcdefghijklmnopqrstuvwxyz") == "" {
			byLength[len(w)] = append(byLength[len(w)], w)
		}
	}
	var phrase func(random *rand.Rand, length int) string
	phrase = func(random *rand.Rand, length int) string {
		if length <= 12 {
			return byLength[length][random.IntN(len(byLength[length]))]
		}
		head := 4 + random.IntN(5)
		return phrase(random, head) + " " + phrase(random, length-head-1)
	}
	return Source{"english", text, phrase}
}

// DNA draws bases with equal odds.
func DNA(text []byte) Source { return Source{"dna", text, bases} }

func bases(random *rand.Rand, length int) string {
	word := make([]byte, length)
	for i := range word {
		word[i] = "ACGT"[random.IntN(4)]
	}
	return string(word)
}

// Problems draws a block for each of the 336 problems.
func (s Source) Problems(seed uint64) (problems []*Problem) {
	kinds := []string{""}
	for _, dimension := range []string{"SQ", "FS", "OFI", "ERDTΔΓM", "CD", "OC"} {
		var longer []string
		for _, kind := range kinds {
			for _, letter := range dimension {
				longer = append(longer, kind+string(letter))
			}
		}
		kinds = longer
	}
	for i, kind := range kinds {
		problems = append(problems, s.problem(rand.New(rand.NewPCG(seed, uint64(i))), []rune(kind)))
	}
	return problems
}

func (s Source) problem(random *rand.Rand, kind []rune) *Problem {
	const shortest, longest = 10, 24
	nature, integrity, number, way, importance, instances := kind[0], kind[1], kind[2], kind[3], kind[4], kind[5]
	p, k, least := &Problem{}, 1+random.IntN(3), shortest
	option := func(format string, values ...any) { p.Options = append(p.Options, fmt.Sprintf(format, values...)) }
	if nature == 'Q' {
		option("%s", []string{"sequence", "sequence, gap=1", "sequence, gap=2", "sequence, gap=4"}[random.IntN(4)])
	}
	if integrity == 'S' {
		least += random.IntN(5)
		option("subpattern=%d", least)
	}
	switch way {
	case 'R', 'D', 'T':
		option("distance=%s, k=%d", map[rune]string{'R': "hamming", 'D': "levenshtein", 'T': "damerau"}[way], k)
	case 'Δ':
		option("delta=%d", k)
	case 'Γ':
		option("gamma=%d", k)
	case 'M':
		option("delta=%d, gamma=%d", k, 2*k)
	}
	if importance == 'D' && number != 'I' {
		option(`any="?"`)
	}
	counts := map[rune][]int{'O': {1}, 'F': {10, 1000}, 'I': {1, 10, 1000}}[number]
	var hits []string
	for range counts[random.IntN(len(counts))] {
		var items, words []string
		for range map[rune]int{'O': 1, 'C': 2}[instances] {
			word := s.Word(random, least+random.IntN(longest-least+1))
			items, words = append(items, itemOf(random, word, number == 'I', importance == 'D')), append(words, word)
		}
		p.Entries, hits = append(p.Entries, strings.Join(items, " then ")),
			append(hits, strings.Join(words, s.Word(random, 8)))
	}
	// A few entries get a text too long for a cache of states to learn by heart.
	size := 256 << 10
	if len(p.Entries) > 10 {
		size = 8 << 10
	}
	p.Name, p.Text = fmt.Sprint(string(kind), "-", s.Name, "-", len(p.Entries)), s.planted(random, size, hits)
	return p
}

// itemOf spells a word as an item: maybe with one symbol that is a wildcard, and maybe with some that repeat.
func itemOf(random *rand.Rand, word string, looped, wildcard bool) string {
	symbols, wild := strings.Split(word, ""), "?"
	if looped {
		wild = "."
	}
	if wildcard {
		symbols[1+random.IntN(len(word)-2)] = wild
	}
	if !looped {
		return fmt.Sprintf("%q", strings.Join(symbols, ""))
	}
	from := 1 + random.IntN(len(word)-4)
	to := from + 2 + random.IntN(2)
	symbols[from], symbols[to-1] = "(?:"+symbols[from], symbols[to-1]+")+"
	return "regexp `" + strings.Join(symbols, "") + "`"
}

// planted returns some of the text, with a hit after each 8 KiB and the first near the start.
func (s Source) planted(random *rand.Rand, size int, hits []string) (text []byte) {
	const apart, lead = 8 << 10, 100
	for part := range slices.Chunk(s.Text[random.IntN(len(s.Text)-size):][:size], apart) {
		text = slices.Concat(text, part[:lead], []byte(hits[random.IntN(min(len(hits), HitEntries))]), part[lead:])
	}
	return text
}
