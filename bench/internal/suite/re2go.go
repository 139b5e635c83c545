package suite

import (
	"bytes"
	_ "embed"
	"fmt"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/scratch"
)

//go:embed gotokens.re
var re2goSource string

// re2goLexer builds the lexer for Go with re2go, and starts it as a program that
// does a pass over the texts on request. It ends when this one does.
func re2goLexer(texts [][]byte) (measure.Pass, error) {
	var literals strings.Builder
	for kind := range token.TILDE + 1 {
		if kind.IsKeyword() || kind.IsOperator() {
			fmt.Fprintf(&literals, "%q { return %d, i }\n", kind, kind)
		}
	}
	rules, input := filepath.Join(scratch.Dir, "gotokens.re"), filepath.Join(scratch.Dir, "gotokens.txt")
	if err := scratch.Write(rules, strings.Replace(re2goSource, "LITERALS", literals.String(), 1)); err != nil {
		return nil, err
	}
	source, err := scratch.Run("re2go", "--no-debug-info", rules)
	if err != nil {
		return nil, err
	}
	program, err := scratch.Build("re2go", source, "")
	if err != nil {
		return nil, err
	}
	if err := scratch.Write(input, string(bytes.Join(texts, []byte{0}))+"\x00"); err != nil {
		return nil, err
	}
	command := exec.Command(program, input)
	command.Stderr = os.Stderr
	requests, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	counts, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return func() (n int) {
		fmt.Fprintln(requests)
		fmt.Fscanln(counts, &n) // a failure leaves a count that is wrong
		return n
	}, command.Start()
}
