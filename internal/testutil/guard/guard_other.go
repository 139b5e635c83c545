//go:build !unix

package guard

import "testing"

// Pages skips the test: there is no way here to forbid a page.
func Pages(t testing.TB, size int) func(text string) [2]string {
	t.Skip("guard pages need a Unix system")
	return nil
}
