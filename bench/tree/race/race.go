// Package race checks and times generated tree code, and prints the tables.
package race

import (
	"flag"
	"io"
	"log"
	"os"
	"runtime/pprof"
	"time"

	"github.com/matchgen/matchgen/bench/internal/measure"
)

// A Report is where the tables go.
type Report struct{ io.Writer }

// A Block describes one that was generated.
type Block struct {
	Title, Engine string
	Rules, Bytes  int // of the spec, and of the generated file
	Generation    time.Duration
}

// Main is the main function of a part's program.
func Main(run func(*Report) error) {
	profile := flag.String("cpuprofile", "", "write a profile to this file")
	if flag.Parse(); *profile != "" {
		f, err := os.Create(*profile)
		if err == nil {
			err = pprof.StartCPUProfile(f)
		}
		if err != nil {
			log.Fatal(err)
		}
		defer pprof.StopCPUProfile()
	}
	if err := run(&Report{os.Stdout}); err != nil {
		log.Fatal(err)
	}
}

// sink keeps the compiler from dropping work.
var sink int

// fastest times some passes in turns, and returns the least seconds of each.
func fastest(duration time.Duration, passes ...func()) ([]float64, error) {
	var row measure.Row
	for _, pass := range passes {
		row.Contenders = append(row.Contenders, measure.Ready("", func() int { pass(); return 0 }))
	}
	result, err := row.Run(func(string) measure.Generated { return measure.Generated{} }, duration)
	return result.Seconds, err
}

func kilobytes(b Block) string { return measure.Figure(float64(b.Bytes) / 1e3) }
