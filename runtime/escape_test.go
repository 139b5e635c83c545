package runtime_test

// Package raw hides text and loop bodies from escape analysis, so that they can stay on a caller's
// stack while an interface method has them. That is sound only if nothing keeps them. These tests find
// every loan in the runtime and every method that could receive it, and ask the compiler about that
// parameter. Its answer covers all that the method calls, up to the next loan.

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/types/typeutil"
)

func TestNothingKeepsWhatItIsLent(t *testing.T) {
	a := auditLoans(t, nil)
	require.Empty(t, a.faults)
	require.Greater(t, a.proven, 60)
}

func TestTheAuditFindsWhatIsKept(t *testing.T) {
	search, err := os.ReadFile("shift/search.go")
	require.NoError(t, err)
	const proceed = "func (s *search) proceed() bool {"
	require.Contains(t, string(search), proceed)
	a := auditLoans(t, map[string]string{
		"shift/search.go": strings.Replace(string(search), proceed, proceed+"kept = s.text;", 1),
		"shift/added.go": `package shift
			import "github.com/matchgen/matchgen/runtime/internal/raw"
			var kept string
			type added struct{ last func(int) bool }
			func (a *added) Matching(text string, yield func(int) bool) { a.last = yield }
			func (a *added) stage(text string) string { return text[1:] }
			func run(s interface{ stage(string) string }, text string) { kept = s.stage(raw.LendText(text)) }
			func store(text string) { kept = raw.LendText(text) }`,
	})
	for _, want := range []string{
		"QGram).All may keep text", "added).Matching may keep yield", "added).stage may keep text",
		"store lends outside a call",
	} {
		require.Contains(t, strings.Join(a.faults, "\n"), want)
	}
}

// The store goes into the helpers that an engine's methods call, and not into those methods.
func TestTheAuditReachesEveryEngine(t *testing.T) {
	files, err := filepath.Glob("*/*.go")
	require.NoError(t, err)
	helper := regexp.MustCompile(`(?m)^func (\(.*?\) )?[a-z]\w*\((.*, )?text string\b.*\{$`)
	changes, engines := map[string]string{}, map[string]bool{}
	for _, file := range files {
		source, err := os.ReadFile(file)
		require.NoError(t, err)
		folder := filepath.Dir(file)
		if !strings.HasSuffix(file, "_test.go") && folder != "table" {
			changes[file] = helper.ReplaceAllString(string(source), "$0 planted = text;")
			changes[filepath.Join(folder, "planted.go")] = "package " + folder + "\nvar planted string"
			engines[folder] = engines[folder] || strings.Contains(string(source), ") Overlapping(text string, at int")
		}
	}
	faults := strings.Join(auditLoans(t, changes).faults, "\n")
	for folder, isEngine := range engines {
		if isEngine {
			require.Regexp(t, `runtime/`+folder+`\.\w+\)\.\w+ may keep text`, faults)
		}
	}
	require.True(t, engines["keyword"] && engines["regex"])
}

// An audit checks the loans of the runtime's packages.
type audit struct {
	files    *token.FileSet
	verdicts map[string]string        // what the compiler says, by position
	methods  map[string][]*types.Func // by name
	seen     map[*types.Var]bool
	proven   int
	faults   []string
}

// auditLoans audits the runtime as it would be with some files replaced or added.
func auditLoans(t *testing.T, changes map[string]string) *audit {
	if testing.Short() {
		t.Skip("needs the go command")
	}
	config := &packages.Config{Mode: packages.LoadSyntax, Fset: token.NewFileSet(), Overlay: map[string][]byte{}}
	for name, source := range changes {
		config.Overlay[absolute(t, name)] = []byte(source)
	}
	loaded, err := packages.Load(config, "./...")
	require.NoError(t, err)
	require.Zero(t, packages.PrintErrors(loaded))
	a := &audit{
		files: config.Fset, verdicts: compilerVerdicts(t, config.Overlay),
		methods: map[string][]*types.Func{}, seen: map[*types.Var]bool{},
	}
	eachFunction(loaded, func(f *types.Func, _ *ast.FuncDecl, _ *types.Info) {
		if f.Signature().Recv() != nil {
			a.methods[f.Name()] = append(a.methods[f.Name()], f)
		}
	})
	eachFunction(loaded, a.checkLoans)
	return a
}

func absolute(t *testing.T, name string) string {
	path, err := filepath.Abs(name)
	require.NoError(t, err)
	return path
}

func eachFunction(loaded []*packages.Package, visit func(*types.Func, *ast.FuncDecl, *types.Info)) {
	for _, p := range loaded {
		for _, file := range p.Syntax {
			for _, decl := range file.Decls {
				if f, ok := decl.(*ast.FuncDecl); ok {
					visit(p.TypesInfo.Defs[f.Name].(*types.Func), f, p.TypesInfo)
				}
			}
		}
	}
}

// compilerVerdicts returns the compiler's remarks on escapes, by folder, file, line and column.
func compilerVerdicts(t *testing.T, overlay map[string][]byte) map[string]string {
	folder, replace := t.TempDir(), map[string]string{}
	for name, source := range overlay {
		replace[name] = filepath.Join(folder, filepath.Base(filepath.Dir(name)), filepath.Base(name))
		require.NoError(t, os.MkdirAll(filepath.Dir(replace[name]), 0o777))
		require.NoError(t, os.WriteFile(replace[name], source, 0o666))
	}
	list, _ := json.Marshal(struct{ Replace map[string]string }{replace})
	listFile := filepath.Join(folder, "overlay.json")
	require.NoError(t, os.WriteFile(listFile, list, 0o666))
	build := exec.Command("go", "build", "-C", "..", "-overlay", listFile, "-gcflags=-m", "./runtime/...")
	out, err := build.CombinedOutput()
	require.NoError(t, err, "%s", out)
	verdicts := map[string]string{}
	remarks := regexp.MustCompile(`(\w+)[/\\](\w+\.go:\d+:\d+): (.*)`)
	for _, remark := range remarks.FindAllStringSubmatch(string(out), -1) {
		verdicts[remark[1]+"/"+remark[2]] += remark[3] + "\n"
	}
	return verdicts
}

func (a *audit) verdict(at token.Pos) string {
	p := a.files.Position(at)
	folder, file := filepath.Base(filepath.Dir(p.Filename)), filepath.Base(p.Filename)
	return a.verdicts[fmt.Sprintf("%s/%s:%d:%d", folder, file, p.Line, p.Column)]
}

func (a *audit) faultf(at token.Pos, format string, args ...any) {
	a.faults = append(a.faults, fmt.Sprintf("%s: %s", a.files.Position(at), fmt.Sprintf(format, args...)))
}

func isLender(o types.Object) bool {
	return o != nil && o.Pkg() != nil && o.Pkg().Name() == "raw" && strings.HasPrefix(o.Name(), "Lend")
}

// checkLoans follows each loan that a function makes. A loan must be the argument of a call, since
// the compiler cannot say where it goes from a variable or a field.
func (a *audit) checkLoans(f *types.Func, decl *ast.FuncDecl, info *types.Info) {
	unfollowed := 0
	for node := range ast.Preorder(decl) {
		if name, ok := node.(*ast.Ident); ok && isLender(info.Uses[name]) {
			unfollowed++
		}
		call, ok := node.(*ast.CallExpr)
		if !ok {
			continue
		}
		callee, known := typeutil.Callee(info, call).(*types.Func)
		for i, arg := range call.Args {
			if loan, ok := arg.(*ast.CallExpr); ok && known && isLender(typeutil.Callee(info, loan)) {
				unfollowed--
				for _, borrower := range a.implementations(callee) {
					a.checkParameter(borrower, borrower.Signature().Params().At(i))
				}
			}
		}
	}
	if unfollowed > 0 {
		a.faultf(decl.Pos(), "%s lends outside a call of a known function or method", f.Name())
	}
}

// implementations returns the functions that a call of callee may run.
func (a *audit) implementations(callee *types.Func) (all []*types.Func) {
	if receiver := callee.Signature().Recv(); receiver == nil || !types.IsInterface(receiver.Type()) {
		return []*types.Func{callee.Origin()}
	}
	for _, method := range a.methods[callee.Name()] {
		if types.Identical(method.Type(), callee.Type()) {
			all = append(all, method)
		}
	}
	return all
}

// checkParameter wants the compiler's word that a parameter reaches neither the heap nor a result.
// A leak of its content is no fault: text and slots hold no pointers, and a func can only be called.
func (a *audit) checkParameter(f *types.Func, parameter *types.Var) {
	name := parameter.Name()
	if a.seen[parameter] || name == "" || name == "_" {
		return
	}
	a.seen[parameter] = true
	verdict := a.verdict(parameter.Pos())
	if verdict == "" || strings.Contains(verdict, "leaking param: ") || strings.Contains(verdict, "moved to heap") {
		a.faultf(parameter.Pos(), "%s may keep %s: %q", f.FullName(), name, verdict)
		return
	}
	a.proven++
}
