// Atruntime builds a matcher as it starts, finds the first match in a text, and prints how many
// nanoseconds that took and whether there was one. The start-up suite runs it in a fresh process.
//
//	atruntime matchgen|regexp|coregx PATTERN-FILE TEXT
//
// The file holds a spec, a regexp, or keywords one to a line.
package main

import (
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/coregx/ahocorasick"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/spec"
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: atruntime matchgen|regexp|coregx PATTERN-FILE TEXT")
	}
	source, err := os.ReadFile(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	start := time.Now()
	found, err := firstMatch(os.Args[1], source, os.Args[3])
	elapsed := time.Since(start)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(elapsed.Nanoseconds(), found)
}

func firstMatch(library string, source []byte, text string) (found bool, err error) {
	switch library {
	case "regexp":
		re, err := regexp.Compile(string(source))
		return err == nil && re.FindStringIndex(text) != nil, err
	case "coregx":
		a, err := ahocorasick.NewBuilder().AddStrings(strings.Split(string(source), "\n")).Build()
		if err == nil {
			_, found = a.Find([]byte(text), 0)
		}
		return found, err
	}
	file, ds := spec.Parse("m.match", source)
	if ds.HasErrors() {
		return false, fmt.Errorf("%v", ds)
	}
	plan, ds := gen.Compile(file, file.Blocks[0])
	if ds.HasErrors() {
		return false, fmt.Errorf("%v", ds)
	}
	_, found = plan.Matcher.FindString(text)
	return found, nil
}
