package workload

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"
)

// LogCalls returns parsers for three kinds of log line, each with a seeded log as its hits.
func (s *Set) LogCalls() ([]Call, error) {
	words, err := s.Lines("words-300")
	if err != nil {
		return nil, err
	}
	calls := []Call{
		{ID: "access", Pattern: `^(\d{1,3}(?:\.\d{1,3}){3}|[\w.-]+) (\S+) (\S+) \[([^\]]+)\] ` +
			`"([A-Z]+) (\S+)(?: HTTP/(\d\.\d))?" (\d{3}) (\d+|-) "([^"]*)" "([^"]*)"$`},
		{ID: "syslog", Pattern: `([A-Z][a-z]{2}) +(\d{1,2}) (\d\d):(\d\d):(\d\d) ([\w.-]+) ([\w/.-]+)(?:\[(\d+)\])?: (.*)`},
		{ID: "logfmt", Pattern: `time=(\S+) level=(DEBUG|INFO|WARN|ERROR) msg="(.*?)"(?: (\w+)=(\S+))*$`},
	}
	random := rand.New(rand.NewPCG(17, 18))
	word := func() string { return words[random.IntN(len(words))] }
	for range 1000 {
		at := time.Unix(1.7e9+random.Int64N(3e7), 0).UTC()
		message := word()
		for range 2 + random.IntN(8) {
			message += " " + word()
		}
		for i, line := range []string{
			fmt.Sprintf(`192.0.2.%d - - [%s] "GET /%s/%s HTTP/1.1" 200 %d "https://example.com/%s" %q`, random.IntN(256),
				at.Format("02/Jan/2006:15:04:05 -0700"), word(), word(), random.IntN(1e5), word(),
				agent(random, word()+"/1.0")),
			fmt.Sprintf("%s host%d %s[%d]: %s", at.Format(time.Stamp), random.IntN(40), word(), random.IntN(3e4), message),
			fmt.Sprintf("time=%s level=INFO msg=%q %s=%d %s=%s", at.Format(time.RFC3339), message,
				word(), random.IntN(1e3), word(), word()),
		} {
			calls[i].Hits = append(calls[i].Hits, line)
		}
	}
	return calls, nil
}

// agent returns a User-Agent header that names a product.
func agent(random *rand.Rand, product string) string {
	systems := []string{"Windows NT 10.0; Win64; x64", "Macintosh; Intel Mac OS X 14_2", "Linux; Android 13; Pixel 7"}
	return fmt.Sprintf("Mozilla/5.0 (%s) AppleWebKit/537.36 (KHTML, like Gecko) %s Chrome/%d.0.%d Safari/537.36",
		systems[random.IntN(len(systems))], product, 90+random.IntN(40), random.IntN(7000))
}

// The forms of rule that scanners of secrets and parsers of user agents use, with a word for the vendor.
var (
	secretForms = []string{
		`\b%s_(?:live|test)_([A-Za-z0-9]{24,40})\b`,
		`(?i)[\w.-]{0,30}?%s[\w .-]{0,20}[\s'"]{0,3}(?:=|:=|:|=>)[\s'"]{0,5}([a-z0-9]{32})(?:[\s'";]|$)`,
		`\b(%s-[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{12})\b`,
		`https://%s\.example/hooks/([A-Z0-9]{9})/([\w-]{24})`,
	}
	agentForms = []string{
		`(%s)/(\d+)\.(\d+)(?:\.(\d+))?`,
		`\b(%s)[ /](\d+)\.(\d+).{0,100}Safari/`,
		`Android.{1,200}(%s [^;/]{1,40}?)(?: Build|\))`,
		`(?i)(%s(?:bot|spider|crawler))(?:/(\d+))?`,
	}
)

// WrittenRuleLists returns the built-in lists: 200 rules for secrets on Go source, 400 for user
// agents, and all the patterns of GOROOT on their own hits and misses.
func (s *Set) WrittenRuleLists() ([]*RuleList, error) {
	words, err := s.Lines("words-600")
	if err != nil {
		return nil, err
	}
	source, err := s.File("source")
	if err != nil {
		return nil, err
	}
	calls, err := s.GorootCalls()
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(19, 20))
	anyHit := func(l *RuleList) string { return drawHit(random, l.Rules[random.IntN(len(l.Rules))]) }

	secrets := &RuleList{Name: "secrets", Files: true, Inputs: Pieces(source[:min(len(source), 256<<10)])}
	for i, word := range words[:200] {
		secrets.Rules = append(secrets.Rules, fmt.Sprintf(secretForms[i%len(secretForms)], word))
	}
	for i := 0; i < len(secrets.Inputs); i += 4 {
		secrets.Inputs[i] += "\n" + anyHit(secrets) + "\n"
	}

	agents := &RuleList{Name: "agents"}
	for i, word := range words[200:] {
		agents.Rules = append(agents.Rules, fmt.Sprintf(agentForms[i%len(agentForms)], strings.ToUpper(word[:1])+word[1:]))
	}
	for i := range 1000 {
		product := "Mobile" // most agents pass every rule but the last few
		if i%3 == 0 {
			product = anyHit(agents)
		}
		agents.Inputs = append(agents.Inputs, agent(random, product))
	}
	agents.Rules = append(agents.Rules, `(Chrome)/(\d+)\.(\d+)\.(\d+)`, `(Safari)/(\d+)`)

	// A pattern that matches ordinary lines would answer for all those after it.
	lines := Lines(string(source[:min(len(source), 32<<10)]))
	router := &RuleList{Name: "goroot"}
	for _, c := range calls {
		if re := c.Regexp(); !slices.ContainsFunc(lines, re.MatchString) {
			router.Rules, router.Inputs = append(router.Rules, c.Pattern), slices.Concat(router.Inputs, c.Hits, c.Misses)
		}
	}
	return []*RuleList{secrets, agents, router}, nil
}
