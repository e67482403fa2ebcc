package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"forthc/internal/cache"
	"forthc/internal/diag"
	"forthc/internal/driver"
	"forthc/internal/source"
	"forthc/internal/toolchain"
)

// newJob reads the flags that the commands share. One that a command lacks is zero.
func newJob(c *cli.Context, files []string) (*driver.Job, error) {
	switch {
	case c.IsSet("max-steps") && c.Int64("max-steps") <= 0:
		return nil, driver.Usagef("", "--max-steps must be above zero")
	case c.Bool("g") && c.Bool("strip"):
		return nil, driver.Usagef("", "--strip would remove what -g adds")
	case c.Bool("linked") && c.IsSet("word"):
		return nil, driver.Usagef("", "--linked and --word each say which words to show: choose one")
	}
	printer := diag.NewPrinter(os.Stderr)
	job := &driver.Job{
		Files:         files,
		Include:       c.StringSlice("include"),
		Entry:         c.String("entry"),
		MaxSteps:      c.Int64("max-steps"),
		NoInterpreter: c.Bool("no-interpreter"),
		Optimize:      c.Int("O") != 0,
		Debug:         c.Bool("g"),
		Strip:         c.Bool("strip"),
		Werror:        c.Bool("werror"),
		Verify:        c.Bool("verify"),
		Cache:         cache.At(os.Getenv(cache.Variable)),
		Stdin:         os.Stdin,
		Report:        printer.Print,
	}
	if diag.IsTerminal(os.Stderr) {
		job.Slow = slowNotes(printer)
	}
	return job, nil
}

// slowNotes says which line a slow build is running, but not so often as to fill the screen.
func slowNotes(printer *diag.Printer) func(source.Pos) {
	var last time.Time
	return func(pos source.Pos) {
		if time.Since(last) >= 2*time.Second {
			last = time.Now()
			printer.Print(&diag.Message{Severity: diag.Note, Pos: pos, Text: "still running this at build time"})
		}
	}
}

func tools(c *cli.Context) toolchain.Tools {
	return toolchain.Tools{As: c.String("as"), Ld: c.String("ld"), Qemu: c.String("qemu")}
}

func build(c *cli.Context) error {
	job, err := newJob(c, c.Args().Slice())
	if err != nil {
		return err
	}
	executable, sources, err := link(c, job)
	if err != nil {
		return err
	}
	return install(c, job, executable, sources)
}

// link returns the program's executable, and the files that it was made of.
func link(c *cli.Context, job *driver.Job) (executable []byte, sources []string, err error) {
	compiled, err := job.Compile()
	if err != nil {
		return nil, nil, err
	}
	linker, err := tools(c).Linker()
	if err != nil {
		return nil, nil, err
	}
	err = tidily(func(ctx context.Context) (err error) {
		executable, err = compiled.Link(ctx, linker)
		return err
	})
	return executable, compiled.Sources(), err
}

// install writes the executable, and the depfile if one is wanted.
func install(c *cli.Context, job *driver.Job, executable []byte, sources []string) error {
	if c.String("output") == driver.Stdio && (diag.IsTerminal(os.Stdout) || c.Command.Name == "run") {
		return driver.Usagef("name a file with -o", "refusing to write an executable among text")
	}
	path, err := job.ExecutablePath(c.String("output"))
	if err != nil {
		return err
	}
	outputs := []driver.Output{{Path: path, Data: driver.Bytes(executable), Mode: 0o777}}
	if c.IsSet("depfile") {
		rule, err := job.Depfile(path, sources)
		if err != nil {
			return err
		}
		outputs = append(outputs, driver.Output{Path: c.String("depfile"), Data: driver.Bytes(rule), Mode: 0o666})
	}
	return write(sources, outputs...)
}

func write(sources []string, outputs ...driver.Output) error {
	if slices.ContainsFunc(outputs, driver.Output.IsStream) { // it may block, and must then yield to a signal
		return driver.Write(sources, outputs...)
	}
	return tidily(func(context.Context) error { return driver.Write(sources, outputs...) })
}

func run(c *cli.Context) error {
	files, args := c.Args().Slice(), []string(nil)
	if at := slices.Index(files, endOfFlags); at >= 0 {
		files, args = files[:at], files[at+1:]
	}
	job, err := newJob(c, files)
	if err != nil {
		return err
	}
	executable, sources, err := link(c, job)
	var unread *source.ReadError
	if errors.As(err, &unread) && unread.Name != files[0] {
		return driver.Usagef("the program's own arguments go after --", "%v", err)
	}
	if err == nil && c.IsSet("output") {
		err = install(c, job, executable, sources)
	}
	if err != nil {
		return err
	}
	runner, err := tools(c).Runner()
	if err != nil {
		return err
	}

	signals, release := holdSignals()
	defer release()
	status, err := runner.Run(executable, append(files[:1:1], args...), signals)
	switch {
	case err != nil:
		return err
	case status.Signaled():
		return interrupt(status.Signal())
	}
	return exitStatus(status.ExitStatus())
}

func assembly(c *cli.Context) error {
	return show(c, (*driver.Job).Assembly)
}

func showIR(c *cli.Context) error {
	if c.Bool("inlining") && (c.IsSet("after") || c.Bool("dot")) {
		return driver.Usagef("", "--inlining cannot be combined with --after or --dot")
	}
	return show(c, func(job *driver.Job, view driver.View) (_ driver.Content, sources []string, err error) {
		var text []byte
		if c.Bool("inlining") {
			text, sources, err = job.Inlining(view)
		} else {
			text, sources, err = job.IR(view, c.String("after"), c.Bool("dot"))
		}
		return driver.Bytes(text), sources, err
	})
}

// show writes the text that render makes of the program.
func show(c *cli.Context, render func(*driver.Job, driver.View) (text driver.Content, sources []string, err error)) error {
	job, err := newJob(c, c.Args().Slice())
	if err != nil {
		return err
	}
	view := driver.View{Linked: c.Bool("linked")}
	if c.IsSet("word") {
		view.Words = c.StringSlice("word")
	}
	text, sources, err := render(job, view)
	if err != nil {
		return err
	}
	return write(sources, driver.Output{Path: cmp.Or(c.String("output"), driver.Stdio), Data: text, Mode: 0o666})
}

func checkOnly(c *cli.Context) error {
	job, err := newJob(c, c.Args().Slice())
	if err != nil {
		return err
	}
	var effects, staging io.Writer
	if c.Bool("effects") {
		effects = os.Stdout
	}
	if c.Bool("staging") {
		staging = os.Stdout
	}
	return job.Check(effects, staging)
}
