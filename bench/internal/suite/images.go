package suite

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/scratch"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// No occurrence of these overlaps another, so ripgrep counts what Overlapping does.
var imagePatterns = []string{"BEGIN RSA TESTING KEY", "ErrDeadlineExceeded", `go1\.[0-9]{2}`}

// A diskImage is so many ext4 file systems end to end, each made anew from GOROOT/src.
type diskImage struct {
	name, size string
	copies     int
}

var images = []diskImage{{"half-full", "256M", 1}, {"mostly-empty", "2G", 1}, {"four-snapshots", "256M", 4}}

// A packer is the shell commands that write $PACKED from $IMAGE, and that count the patterns in it.
type packer struct{ name, pack, count string }

var packers = []packer{
	{"matchgen", `"$MATCHGEN" compress -f -o "$PACKED" "$IMAGE"`, `"$MATCHGEN" find -overlapping -c "$SPEC" "$PACKED"`},
	{"zstd, ripgrep", `zstd -qf -o "$PACKED" "$IMAGE"`, `zstd -dc "$PACKED" | ` + ripgrep},
	{"zstd --long=29, ripgrep", `zstd -qf --long=29 -o "$PACKED" "$IMAGE"`, `zstd -dc --long=29 "$PACKED" | ` + ripgrep},
}

// ripgrep ends its lines at zero bytes, or it would hold an image's free space in memory as one line.
const ripgrep = `rg -a --null-data --count-matches "$REGEXP"`

// diskImages compares MPM with zstd and ripgrep, as commands, on real file systems.
func diskImages(c *Config, generator *scratch.Generator) (bool, error) {
	for _, tool := range []string{"sh", "mke2fs", "zstd", "rg"} {
		if _, err := exec.LookPath(tool); err != nil {
			fmt.Printf("The suite images is left out: it needs %s.\n\n", tool)
			return true, nil
		}
	}
	dir := filepath.Join(scratch.Dir, "images")
	defer os.RemoveAll(dir)
	specPath := filepath.Join(dir, "m.match")
	if err := scratch.Write(specPath, workload.RegexpSpec("M", imagePatterns, "compressed", "bytes")); err != nil {
		return false, err
	}
	sh := shell{
		"MATCHGEN=" + generator.Path, "SPEC=" + specPath, "REGEXP=" + strings.Join(imagePatterns, "|"),
		"IMAGE=" + filepath.Join(dir, "image"), "PACKED=" + filepath.Join(dir, "packed"),
	}
	grid := [][]string{{"Image", "Tools", "File, MB", "Compress, s", "Its memory, MB", "Search, s", "Its memory, MB"}}
	for _, image := range images {
		if !c.run.MatchString(image.name) {
			continue
		}
		lines, err := image.lines(sh, filepath.Join(dir, "packed"))
		if err != nil {
			return true, fmt.Errorf("%s: %w", image.name, err)
		}
		grid = append(grid, lines...)
	}
	if len(grid) > 1 {
		fmt.Print("## Disk images\n\nEach holds GOROOT/src on ext4: in 256 MiB, in 2 GiB, and four times in 256 MiB.\n\n")
		measure.Grid(os.Stdout, 2, grid)
	}
	return len(grid) > 1, nil
}

// A shell is the variables that scripts run with.
type shell []string

func (s shell) arguments(script string) []string {
	return append(s[:len(s):len(s)], "sh", "-c", script)
}

// bestOfThree runs a script three times, and returns the cost of the fastest.
func (s shell) bestOfThree(script string) (best scratch.Cost, err error) {
	for run := range 3 {
		cost, err := scratch.Measure("env", s.arguments(script)...)
		if err != nil {
			return best, err
		}
		if run == 0 || cost.Took < best.Took {
			best = cost
		}
	}
	return best, nil
}

func (image diskImage) lines(sh shell, packed string) (lines [][]string, err error) {
	appendOne := ` && mke2fs -q -t ext4 -d "$(go env GOROOT)/src/" "$IMAGE.one" ` + image.size +
		` && cat "$IMAGE.one" >>"$IMAGE" && rm "$IMAGE.one"`
	script := `rm -f "$IMAGE"` + strings.Repeat(appendOne, image.copies)
	if _, err := scratch.Run("env", sh.arguments(script)...); err != nil {
		return nil, err
	}
	want := ""
	for i, p := range packers {
		packing, packErr := scratch.Measure("env", sh.arguments(p.pack)...)
		searching, searchErr := sh.bestOfThree(p.count)
		size, sizeErr := bytesUnder(packed)
		if err := errors.Join(packErr, searchErr, sizeErr); err != nil {
			return nil, err
		}
		if count := strings.TrimRight(searching.Output, "\n\x00"); i == 0 {
			want = count
		} else if count != want {
			return nil, fmt.Errorf("matchgen counts %q, and %s %q", want, p.name, count)
		}
		line := []string{image.name, p.name}
		for _, x := range []float64{
			float64(size) / 1e6, packing.Took.Seconds(), float64(packing.PeakMemory) / 1e6,
			searching.Took.Seconds(), float64(searching.PeakMemory) / 1e6,
		} {
			line = append(line, measure.Figure(x))
		}
		lines = append(lines, line)
	}
	return lines, nil
}
