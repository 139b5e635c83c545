package convert

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/term"

	"github.com/matchgen/matchgen/internal/atomicfile"
	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/progress"
	"github.com/matchgen/matchgen/internal/textfile"
)

// A conversion is a verb that makes one file from each that it is given, as gzip does.
type conversion struct {
	verb      string
	binary    bool // the output is not for a terminal
	outputFor func(input string) (string, error)
	convert   func(out io.Writer, in io.Reader, m *meter) error

	output string
	force  bool
}

func (c *conversion) setup(flags *flag.FlagSet) cli.Action {
	flags.StringVar(&c.output, "o", "", "write to `FILE`, or with \"-\" to standard output; for one input only")
	flags.BoolVar(&c.force, "f", false, "replace an output file that exists")
	return c.run
}

func (c *conversion) run(inputs []string) int {
	switch {
	case len(inputs) > 1 && c.output != "":
		return cli.UsageError(c.verb, "-o takes one input, not %d", len(inputs))
	case len(inputs) == 0 && term.IsTerminal(int(os.Stdin.Fd())):
		return cli.UsageError(c.verb, "name a file to %s, or pipe one in", c.verb)
	case len(inputs) == 0:
		inputs = []string{"-"}
	}
	code := cli.ExitOK
	for _, input := range inputs {
		if err := c.file(input); err != nil {
			code = cli.Fail(err)
		}
	}
	return code
}

func (c *conversion) file(input string) (err error) {
	in, name, output := os.Stdin, "standard input", cmp.Or(c.output, "-")
	if input != "-" {
		if in, err = os.Open(input); err != nil {
			return fmt.Errorf("%s: %w", input, textfile.Cause(err))
		}
		defer in.Close()
		if name = input; c.output == "" {
			if output, err = c.outputFor(input); err != nil {
				return err
			}
		}
	}
	info, err := in.Stat()
	if err != nil {
		return err
	}
	convert := func(out io.Writer, status io.Writer) error {
		m := &meter{line: progress.Start(status), name: name, inputSize: info.Size()}
		defer m.line.Stop()
		err := c.convert(out, in, m)
		if _, named := errors.AsType[*fs.PathError](err); err != nil && !named {
			return fmt.Errorf("%s: %w", name, err)
		}
		return err
	}
	switch {
	case output != "-":
		return c.toFile(output, info, func(out io.Writer) error { return convert(out, os.Stderr) })
	case !term.IsTerminal(int(os.Stdout.Fd())):
		return convert(os.Stdout, os.Stderr)
	case c.binary:
		return errors.New("compressed data is not for a terminal; redirect it, or name a file with -o")
	}
	return convert(os.Stdout, io.Discard) // a status line would garble the text
}

// toFile writes a whole file or nothing.
func (c *conversion) toFile(path string, input fs.FileInfo, write func(io.Writer) error) error {
	if old, err := os.Stat(path); err == nil && os.SameFile(old, input) {
		return fmt.Errorf("%s is both the input and the output", path)
	} else if err == nil && old.Mode().IsRegular() && !c.force {
		return fmt.Errorf("%s exists; replace it with -f, or name another output with -o", path)
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	defer onInterrupt(file.Discard)()
	if input.Mode().IsRegular() {
		file.Chmod(input.Mode().Perm()) // what was private stays so
	}
	if err := write(file); err != nil {
		return err
	}
	return file.Commit()
}

// onInterrupt makes an interrupt clean up before it ends the program, until stop is called.
func onInterrupt(cleanUp func()) (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		if _, interrupted := <-signals; interrupted {
			cleanUp()
			os.Exit(cli.Fail(errors.New("interrupted")))
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// A meter shows how far the conversion of one file has got.
type meter struct {
	line      *progress.Line
	name      string
	inputSize int64
}

// stage returns a writer that shows how many bytes it has been given, out of total if that is not 0.
func (m *meter) stage(doing string, total int64) io.Writer {
	return &stage{meter: m, doing: doing, total: total}
}

type stage struct {
	*meter
	doing       string
	done, total int64
}

func (s *stage) Write(data []byte) (int, error) {
	if s.done += int64(len(data)); s.done <= s.total {
		s.line.Set("%s: %s, %d of %d MB", s.name, s.doing, s.done/1e6, s.total/1e6)
	} else {
		s.line.Set("%s: %s, %d MB", s.name, s.doing, s.done/1e6)
	}
	return len(data), nil
}
