package workload

import (
	"bytes"
	"embed"
	"fmt"
	"go/token"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/matchgen/matchgen/bench/internal/cache"
)

//go:embed *.tsv *.jsonl
var tables embed.FS

// read is 150 bases. The seeded DNA holds copies of it, some with errors, and the built-in DNA
// patterns are parts of it.
const read = "CCTACGGGAGGCAGCAGTGGGGAATATTGCACAATGGGCGCAAGCCTGATGCAGCCATGCCGCGTGTATGAAGAAGGCCTTCGGGTTGTAAAGTACTTTC" +
	"GTGCCAGCAGCCGCGGTAATACGGAGGGTGCAAGCGTTAATCGGAATTAC"

// Builtin returns the set that needs no corpus: its texts ship in GOROOT or come from a seed.
func Builtin(results cache.Dir) *Set {
	s := &Set{Name: "built-in"}
	s.read = func(name string) ([]byte, error) {
		if count, ok := strings.CutPrefix(name, "words-"); ok {
			return firstWords(s, count)
		}
		switch name {
		case "english":
			return goFiles("testdata/Isaac.Newton-Opticks.txt")
		case "english-head":
			text, err := s.File("english")
			return text[:min(len(text), 128<<10)], err
		case "greek":
			text, err := s.File("english")
			return bytes.Map(toGreek, text), err
		case "source":
			return goFiles("net/http/[a-r]*.go")
		case "dna":
			return dna(), nil
		case "read":
			return []byte(read), nil
		case "colours":
			return []byte("violet\nindigo\nblue\ngreen\nyellow\norange\nscarlet"), nil
		case "go-keywords":
			return goKeywords(), nil
		case "goroot-patterns":
			return results.Get(cache.Key(name, runtime.Version()), gorootPatterns)
		case "words":
			return results.Get(cache.Key(name, runtime.Version()), vocabulary)
		}
		return tables.ReadFile(name)
	}
	return s
}

var goroot = sync.OnceValues(func() (string, error) {
	out, err := exec.Command("go", "env", "GOROOT").Output()
	return strings.TrimSpace(string(out)), err
})

// goFiles joins the files of the standard library that match the globs.
func goFiles(globs ...string) (text []byte, err error) {
	root, err := goroot()
	if err != nil {
		return nil, fmt.Errorf("go env GOROOT: %w", err)
	}
	for _, glob := range globs {
		paths, _ := filepath.Glob(filepath.Join(root, "src", glob))
		if len(paths) == 0 {
			return nil, fmt.Errorf("GOROOT has no src/%s", glob)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			text = append(text, data...)
		}
	}
	return text, nil
}

// toGreek respells English, for a text of two-byte letters that has both cases.
func toGreek(r rune) rune {
	letter := unicode.ToLower(r) - 'a'
	if letter < 0 || letter >= 26 {
		return r
	}
	greek := []rune("αβξδεφγηιήκλμνοπθρστυάωχψζ")[letter]
	if unicode.IsUpper(r) {
		return unicode.ToUpper(greek)
	}
	return greek
}

func dna() []byte {
	random := rand.New(rand.NewPCG(1, 2))
	base := func() byte { return "ACGT"[random.IntN(4)] }
	var text []byte
	for copies := range 40 {
		for range 50_000 {
			text = append(text, base())
		}
		mutant := []byte(read)
		for range copies % 14 {
			at := random.IntN(len(mutant))
			mutant = slices.Replace(mutant, at, at+random.IntN(2), []byte{base()}[:random.IntN(2)]...)
		}
		text = append(text, mutant...)
	}
	return text
}

func goKeywords() (list []byte) {
	for t := token.BREAK; t <= token.VAR; t++ {
		list = fmt.Appendln(list, t)
	}
	return list
}

// vocabulary lists the lower-case words of Go's sources and of the English text, in a seeded order.
func vocabulary() ([]byte, error) {
	text, err := goFiles("testdata/*.txt", "runtime/*.go", "net/*.go", "net/http/*.go",
		"go/*/*.go", "cmd/go/internal/*/*.go")
	if err != nil {
		return nil, err
	}
	words := regexp.MustCompile(`\b[a-z]{4,16}\b`).FindAllString(string(text), -1)
	slices.Sort(words)
	words = slices.Compact(words)
	rand.New(rand.NewPCG(3, 4)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	return []byte(strings.Join(words, "\n")), nil
}

func firstWords(s *Set, count string) ([]byte, error) {
	list, err := s.File("words")
	if err != nil {
		return nil, err
	}
	words := bytes.Fields(list)
	n, err := strconv.Atoi(count)
	if err != nil || n > len(words) {
		return nil, fmt.Errorf("cannot take %s of the %d words in GOROOT", count, len(words))
	}
	return bytes.Join(words[:n], []byte("\n")), nil
}
