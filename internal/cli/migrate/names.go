package migrate

import (
	"go/ast"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/spell"
)

// chooseNames gives each call its block and constant. A new name is one that no file of the folder
// has anywhere, so it can neither collide nor be shadowed in any build.
func (f *folder) chooseNames(calls []*call) {
	taken := map[string]bool{}
	for _, file := range f.files {
		for node := range ast.Preorder(file.syntax) {
			if name, ok := node.(*ast.Ident); ok {
				taken[name.Name] = true
			}
		}
	}
	for _, c := range calls {
		stem := c.stem()
		for n, suffix := 1, ""; ; n, suffix = n+1, strconv.Itoa(n+1) {
			c.block, c.constant = stem+"Regexp"+suffix, stem+"Pattern"+suffix
			if c.isGlobal {
				c.block = c.variable.Name
			}
			if !taken[c.constant] && (c.isGlobal || !taken[c.block]) {
				break
			}
		}
		taken[c.block], taken[c.constant] = true, true
	}
}

// stem says what a regexp is for: by its variable, and if that is local, by the declaration around it.
func (c *call) stem() string {
	if c.isGlobal {
		if stem := withoutRegexpSuffix(c.variable.Name); stem != "" {
			return stem
		}
		return c.variable.Name
	}
	stem := ""
	for enclosing := range c.cursor.Enclosing((*ast.FuncDecl)(nil), (*ast.ValueSpec)(nil)) {
		switch decl := enclosing.Node().(type) {
		case *ast.FuncDecl:
			stem = decl.Name.Name
		case *ast.ValueSpec:
			stem = decl.Names[0].Name
		}
	}
	if c.variable != nil {
		stem += spell.Title(withoutRegexpSuffix(c.variable.Name))
	}
	return unexported(stem)
}

// withoutRegexpSuffix makes "date" of dateRE, dateRegexp and the like, and "" of re.
func withoutRegexpSuffix(name string) string {
	for _, word := range []string{"regexp", "regExp", "regex", "pattern", "pat", "rx", "re", "r"} {
		if name == word {
			return ""
		}
		for _, suffix := range []string{"_" + word, spell.Title(word), strings.ToUpper(word)} {
			stem, ok := strings.CutSuffix(name, suffix)
			if last, _ := utf8.DecodeLastRuneInString(stem); ok && !unicode.IsUpper(last) {
				return stem
			}
		}
	}
	return name
}

// unexported lowers the first word of a name: URLPath gives urlPath.
func unexported(name string) string {
	runes := []rune(strings.TrimLeftFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }))
	for i := 0; i < len(runes) && unicode.IsUpper(runes[i]); i++ {
		if i > 0 && i+1 < len(runes) && unicode.IsLower(runes[i+1]) {
			break
		}
		runes[i] = unicode.ToLower(runes[i])
	}
	if len(runes) == 0 || unicode.IsUpper(runes[0]) { // some capitals have no lower case
		return "local" + string(runes)
	}
	return string(runes)
}
