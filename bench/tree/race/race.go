// Package race checks and times generated tree code, and prints the tables.
package race

import (
	"flag"
	"io"
	"log"
	"math"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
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
	runtime.GOMAXPROCS(1) // so that the collector's work counts, and its idling does not
	if err := run(&Report{os.Stdout}); err != nil {
		log.Fatal(err)
	}
}

// sink keeps the compiler from dropping work.
var sink int

// secondsOf times one long pass.
func secondsOf(pass func()) float64 {
	start := clock()
	pass()
	return (clock() - start).Seconds()
}

// fastest times some passes in turns, each for about so long, and returns the least seconds of each.
func fastest(duration time.Duration, passes ...func()) []float64 {
	const shortestBatch = 500e-6 // seconds; the clock is too coarse for less
	best, spent := slices.Repeat([]float64{math.Inf(1)}, len(passes)), make([]float64, len(passes))
	batches := slices.Repeat([]int{1}, len(passes))
	for slices.Min(spent) < duration.Seconds() {
		i := slices.Index(spent, slices.Min(spent))
		passes[i]() // to warm the caches
		took := secondsOf(func() {
			for range batches[i] {
				passes[i]()
			}
		})
		if took < shortestBatch {
			batches[i] *= 2
		} else {
			best[i], spent[i] = min(best[i], took/float64(batches[i])), spent[i]+took
		}
	}
	return best
}

func kilobytes(b Block) string { return measure.Figure(float64(b.Bytes) / 1e3) }
