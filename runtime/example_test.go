package runtime_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// Alerts stands in for the variable that go generate would write for this block.
var Alerts = func() *runtime.Matcher {
	file, _ := spec.Parse("alerts.match", []byte(`pattern Alerts (case=ascii, word) {
		Panic = "panic"
		Code  = regexp "E(?P<number>[0-9]{4})"
	}`))
	plan, _ := gen.Compile(file, file.Blocks[0])
	return plan.Matcher
}()

func ExampleMatcher_AllString() {
	line := "PANIC after E1042; no panicking"
	for m := range Alerts.AllString(line) {
		fmt.Println(Alerts.Name(m.Pattern), line[m.Start:m.End])
	}
	// Output:
	// Panic PANIC
	// Code E1042
}

func ExampleMatcher_ReplaceString() {
	redacted := Alerts.ReplaceString(nil, "failed with E1042", func(dst []byte, m runtime.Match) []byte {
		return append(dst, "[code]"...)
	})
	fmt.Printf("%s\n", redacted)
	// Output: failed with [code]
}

func ExampleMatcher_GroupsString() {
	line := "failed with E1042"
	if m, ok := Alerts.FindString(line); ok {
		groups := Alerts.GroupsString(nil, line, m)
		fmt.Println(line[groups[2]:groups[3]])
	}
	// Output: 1042
}

func ExampleMatcher_Scanner() {
	s := Alerts.Scanner(strings.NewReader("ok\npanic: E0007\n"))
	for s.Scan() {
		fmt.Printf("%d %s\n", s.Match().Start, s.Bytes())
	}
	if err := s.Err(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 3 panic
	// 10 E0007
}
