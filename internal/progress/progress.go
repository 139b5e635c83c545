// Package progress shows what a slow command is doing, on one line of a terminal.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	quietFor  = 2 * time.Second
	interval  = 250 * time.Millisecond
	clearLine = "\r\x1b[K"
)

// A Line is a status line. Its methods are safe for concurrent use.
type Line struct {
	status atomic.Pointer[string]
	stop   func()
}

// Start returns a line that appears on w after two seconds, if w is a terminal.
func Start(w io.Writer) *Line {
	if f, ok := w.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil {
			return start(w, width)
		}
	}
	return &Line{stop: func() {}}
}

func start(w io.Writer, width int) *Line {
	done := make(chan struct{})
	var drawing sync.WaitGroup
	l := &Line{stop: sync.OnceFunc(func() {
		close(done)
		drawing.Wait()
	})}
	l.Set("working")
	drawing.Go(func() { l.draw(w, width, done) })
	return l
}

func (l *Line) draw(w io.Writer, width int, done <-chan struct{}) {
	began := time.Now()
	for wait := quietFor; ; wait = interval {
		select {
		case <-done:
			if wait != quietFor {
				fmt.Fprint(w, clearLine)
			}
			return
		case <-time.After(wait):
			text := []rune(fmt.Sprintf("matchgen: %ds %s", int(time.Since(began).Seconds()), *l.status.Load()))
			if width > 0 { // a line that wraps cannot be cleared
				text = text[:min(len(text), width-1)]
			}
			fmt.Fprint(w, clearLine, string(text))
		}
	}
}

// Set says what the command is doing now.
func (l *Line) Set(format string, args ...any) {
	status := fmt.Sprintf(format, args...)
	l.status.Store(&status)
}

// Stop clears the line for good. Call it before printing anything else.
func (l *Line) Stop() { l.stop() }
