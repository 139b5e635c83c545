// This program turns commit subjects on standard input into release notes. It stands twice in the
// folder above: in "before" as written for package regexp, and in "after" as matchgen migrate left it.
package main

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
)

//go:generate go tool matchgen

const (
	// A subject is "kind(scope): summary", with "!" before the colon if the change breaks callers.
	//matchgen:regexp subject (api=regexp)
	subjectPattern = `^(feat|fix)(?:\(([\w/-]+)\))?(!)?: (.+)$`
	//matchgen:regexp ticket (api=regexp)
	ticketPattern = `#(?P<number>\d+)\b`
)

func main() {
	if err := writeNotes(os.Stdout, os.Stdin, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

// writeNotes leaves out the subjects that match any of the patterns in skip.
func writeNotes(w io.Writer, r io.Reader, skip []string) error {
	var skipped []*regexp.Regexp
	for _, pattern := range skip {
		re, err := regexp.Compile(pattern) // known only at run time, so it stays
		if err != nil {
			return err
		}
		skipped = append(skipped, re)
	}
	lines := bufio.NewScanner(r)
next:
	for lines.Scan() {
		for _, re := range skipped {
			if re.Match(lines.Bytes()) {
				continue next
			}
		}
		if parts := subject.FindStringSubmatch(lines.Text()); parts != nil {
			fmt.Fprintln(w, note(parts[2], parts[4], parts[3] != ""))
		}
	}
	return lines.Err()
}

//matchgen:regexp noteRegexp (api=regexp)
const notePattern = `\s+`

func note(scope, summary string, breaks bool) string {
	summary = noteRegexp.ReplaceAllString(summary, " ")
	summary = ticket.ReplaceAllString(summary, "[#$number](../issues/$number)")
	if scope != "" {
		summary = scope + ": " + summary
	}
	if breaks {
		summary = "**Breaking** " + summary
	}
	return "- " + summary
}
