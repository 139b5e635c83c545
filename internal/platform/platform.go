// Package platform knows which systems and architectures a Go file is built for.
package platform

import (
	"go/build"
	"io"
	"strings"
)

// all has, as GOOS/GOARCH, each system and each architecture of the go command at least once, the common ones first.
var all = strings.Fields(`linux/amd64 linux/arm64 darwin/arm64 darwin/amd64 windows/amd64 windows/arm64
	windows/386 freebsd/amd64 freebsd/arm64 netbsd/amd64 openbsd/amd64 dragonfly/amd64 solaris/amd64 illumos/amd64
	aix/ppc64 plan9/amd64 android/arm64 ios/arm64 js/wasm wasip1/wasm linux/386 linux/arm linux/loong64 linux/mips
	linux/mipsle linux/mips64 linux/mips64le linux/ppc64 linux/ppc64le linux/riscv64 linux/s390x`)

// builds reports whether a context builds a Go file of the given name and contents.
func builds(context build.Context, name, source string) bool {
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(source)), nil }
	matches, _ := context.MatchFile("", name)
	return matches
}

// Suffix returns the part of a Go file's name that limits it to some platforms, such as "_linux_arm64"
// of x_linux_arm64_test.go, or "".
func Suffix(name string) string {
	stem := strings.TrimSuffix(strings.TrimSuffix(name, ".go"), "_test")
	plain := stem
	for range 2 { // an architecture, and a system before it
		if i := strings.LastIndexByte(plain, '_'); i > 0 && !builds(build.Context{}, plain+".go", "package p") {
			plain = plain[:i]
		}
	}
	return stem[len(plain):]
}
