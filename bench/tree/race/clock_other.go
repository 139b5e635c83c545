//go:build !unix

package race

import "time"

var started = time.Now()

func clock() time.Duration { return time.Since(started) }
