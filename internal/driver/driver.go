// Package driver runs the stages of the compiler in order.
//
// The names of source files go in. An executable, a listing or IR comes out,
// and on the way the messages about the program. A failure is one of three
// errors: ErrRejected if the fault is in the program, a *UsageError if it is in
// the request or on this machine, and an *InternalError if it is in the compiler.
package driver

import (
	"errors"
	"io"

	"forthc/emit/arm64"
	"forthc/internal/check"
	"forthc/internal/diag"
	"forthc/internal/lower"
	"forthc/internal/opt"
	"forthc/internal/source"
	"forthc/internal/stage"
	"forthc/ir"
)

// Stdio is the file name that stands for standard input, or for standard output.
const Stdio = "-"

// Job is one run of the compiler.
type Job struct {
	Files         []string
	Include       []string
	Entry         string
	MaxSteps      int64 // 0 for the usual limit
	NoInterpreter bool
	Optimize      bool
	Debug         bool
	Strip         bool
	Werror        bool // warnings stop the build
	Verify        bool // check the IR after each pass, and each register allocation

	Stdin  io.Reader
	Report func(...*diag.Message) // gets the errors, warnings and notes
	Slow   func(source.Pos)       // if not nil, hears of build-time code that takes long

	staging func(stage.Remark) // if not nil, hears what was deferred, skipped and assumed
}

// Compile takes the source through every stage up to the listing.
func (j *Job) Compile() (*Compiled, error) {
	program, err := j.load(false)
	if err != nil {
		return nil, err
	}
	module, err := j.lower(program, nil)
	if err != nil {
		return nil, err
	}
	if err := j.optimize(module, opt.Options{}); err != nil {
		return nil, err
	}
	listing, err := j.emit(module, nil)
	return &Compiled{job: j, program: program, listing: listing}, err
}

// load interprets the source. If keep is set, unused words keep what they refer to.
func (j *Job) load(keep bool) (program *ir.Program, err error) {
	if err := j.checkFiles(); err != nil {
		return nil, err
	}
	defer guard("reading the source", &err)
	program, messages := stage.Load(j.Files, stage.Options{
		Include: j.Include, Entry: j.Entry, Fold: j.Optimize, MaxSteps: j.MaxSteps,
		NoInterpreter: j.NoInterpreter, Stdin: j.Stdin, Slow: j.Slow, Keep: keep, Report: j.staging,
	})
	return program, j.report(messages)
}

// lower checks the program's stack effects and turns it into SSA.
func (j *Job) lower(program *ir.Program, keep []*ir.Word) (module *ir.Module, err error) {
	defer guard("lowering to SSA", &err)
	module, faults := lower.Program(program, lower.Options{Optimize: j.Optimize, Keep: keep})
	if err := j.report(append(check.Program(program), faults...)); err != nil {
		return nil, err
	}
	if j.Verify {
		return module, internal(module.Verify())
	}
	return module, nil
}

func (j *Job) optimize(module *ir.Module, options opt.Options) (err error) {
	if !j.Optimize {
		return nil
	}
	defer guard("optimizing", &err)
	options.Verify = j.Verify
	return internal(opt.Run(module, options))
}

// emit generates the whole listing, or if words is not nil only their part of it.
func (j *Job) emit(module *ir.Module, words []*ir.Word) (listing *arm64.Listing, err error) {
	defer guard("generating code", &err)
	listing, err = arm64.Generate(module, arm64.Options{
		Optimize: j.Optimize, Debug: j.Debug, Strip: j.Strip, Verify: j.Verify, Words: words,
	})
	var fault *diag.Message
	if err == nil && listing.Image.Size > ir.MaxImage {
		err = diag.Errorf(source.Pos{}, "the program starts with %d MiB of data, and an executable may hold %d MiB", listing.Image.Size>>20, ir.MaxImage>>20)
	}
	if errors.As(err, &fault) {
		return nil, j.report(diag.List{fault})
	}
	return listing, internal(err)
}

// report passes on the messages, and returns ErrRejected if they stop the build.
func (j *Job) report(messages diag.List) error {
	for _, m := range messages {
		if j.Werror && m.Severity == diag.Warning {
			m.Severity = diag.Error
			m.Text += " [--werror]"
		}
	}
	j.Report(messages...)
	if messages.HasErrors() {
		return ErrRejected
	}
	return nil
}
