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
	"slices"

	"forthc/emit/arm64"
	"forthc/internal/cache"
	"forthc/internal/check"
	"forthc/internal/diag"
	"forthc/internal/lower"
	"forthc/internal/opt"
	"forthc/internal/partition"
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
	Cache         cache.Cache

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
	return j.compile(program, View{Linked: true}, nil)
}

// compile takes a program to the listing of a view, which keeps some words.
func (j *Job) compile(program *ir.Program, view View, words []*ir.Word) (*Compiled, error) {
	parts, err := j.lower(program, words)
	if err != nil {
		return nil, err
	}
	if err := j.optimize(parts.modules, opt.Options{Keep: words}); err != nil {
		return nil, err
	}
	c := &Compiled{job: j, program: program}
	if c.library, err = j.compileLibrary(parts.library); err != nil {
		return nil, err
	}
	if view.Words == nil {
		words = nil
	}
	c.listing, err = j.emit(parts.modules, c.library, words)
	return c, err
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

// lower checks the program's stack effects, splits it, and turns its parts into SSA.
// There is no library part if a word to keep would be in it.
func (j *Job) lower(program *ir.Program, keep []*ir.Word) (parts *lowered, err error) {
	defer guard("lowering to SSA", &err)
	messages := check.Program(program)
	keepsBuiltIn := slices.ContainsFunc(keep, func(w *ir.Word) bool { return w.Library })
	split := partition.Split(program, partition.Options{Specialized: j.Optimize, Library: !keepsBuiltIn})
	parts = &lowered{library: split.Library}
	reported := map[source.Pos]bool{} // by the parts so far, which may have copies of one word
	for _, part := range append(split.Specialized, split.General) {
		module, faults := lower.Program(part, lower.Options{Optimize: j.Optimize, Keep: copiesIn(part, keep)})
		faults = slices.DeleteFunc(faults, func(m *diag.Message) bool { return reported[m.Pos] })
		for _, m := range faults {
			reported[m.Pos] = true
		}
		parts.modules, messages = append(parts.modules, module), append(messages, faults...)
	}
	if err := j.report(messages); err != nil {
		return nil, err
	}
	return parts, j.verify(parts.modules...)
}

func (j *Job) verify(modules ...*ir.Module) (err error) {
	for i := 0; j.Verify && err == nil && i < len(modules); i++ {
		err = modules[i].Verify()
	}
	return internal(err)
}

func (j *Job) optimize(modules []*ir.Module, options opt.Options) (err error) {
	if !j.Optimize {
		return nil
	}
	defer guard("optimizing", &err)
	for _, m := range modules {
		own := options
		own.Verify, own.Keep = j.Verify, copiesIn(m.Program, options.Keep)
		if err := opt.Run(m, own); err != nil {
			return internal(err)
		}
	}
	return nil
}

// emit generates the whole listing, or if words is not nil only their part of it.
func (j *Job) emit(modules []*ir.Module, library *arm64.Library, words []*ir.Word) (listing *arm64.Listing, err error) {
	defer guard("generating code", &err)
	last, options := len(modules)-1, j.emitOptions()
	options.Words, options.Specialized, options.Library = allCopies(modules, words), modules[:last], library
	listing, err = arm64.Generate(modules[last], options)
	var fault *diag.Message
	if err == nil && listing.Image.Size > ir.MaxImage {
		err = diag.Errorf(source.Pos{}, "the program starts with %d MiB of data, and an executable may hold %d MiB", listing.Image.Size>>20, ir.MaxImage>>20)
	}
	if errors.As(err, &fault) {
		return nil, j.report(diag.List{fault})
	}
	return listing, internal(err)
}

func (j *Job) emitOptions() arm64.Options {
	return arm64.Options{Optimize: j.Optimize, Debug: j.Debug, Strip: j.Strip, Verify: j.Verify}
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
