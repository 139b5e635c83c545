package platform

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSuffix(t *testing.T) {
	for name, want := range map[string]string{
		"x_linux_arm64_test.go": "_linux_arm64",
		"x_other_arm64.go":      "_arm64",
		"x_windows.go":          "_windows",
		"x_test.go":             "",
		"linux.go":              "",
		"x.y_linux.go":          "", // the go command reads a name up to its first dot
	} {
		assert.Equal(t, want, Suffix(name), name)
	}
}
