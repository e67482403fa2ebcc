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
	modules, err := j.lower(program, nil)
	if err != nil {
		return nil, err
	}
	if err := j.optimize(modules, opt.Options{}); err != nil {
		return nil, err
	}
	listing, err := j.emit(modules, nil)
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

// lower checks the program's stack effects and turns it into SSA: a module for each part, with the general one last.
func (j *Job) lower(program *ir.Program, keep []*ir.Word) (modules []*ir.Module, err error) {
	defer guard("lowering to SSA", &err)
	messages, parts := check.Program(program), []*ir.Program{program}
	if j.Optimize {
		parts = partition.Split(program)
	}
	reported := map[source.Pos]bool{} // by the parts so far, which may have copies of one word
	for _, part := range parts {
		module, faults := lower.Program(part, lower.Options{Optimize: j.Optimize, Keep: copiesIn(part, keep)})
		faults = slices.DeleteFunc(faults, func(m *diag.Message) bool { return reported[m.Pos] })
		for _, m := range faults {
			reported[m.Pos] = true
		}
		modules, messages = append(modules, module), append(messages, faults...)
	}
	if err := j.report(messages); err != nil {
		return nil, err
	}
	for i := 0; j.Verify && err == nil && i < len(modules); i++ {
		err = modules[i].Verify()
	}
	return modules, internal(err)
}

// copiesIn returns what a part has for some words of the program.
func copiesIn(part *ir.Program, words []*ir.Word) (copies []*ir.Word) {
	if !part.Part.Kind.IsSpecialized() {
		return words
	}
	for _, w := range words {
		if i, ok := slices.BinarySearchFunc(part.Words, w.ID, func(own *ir.Word, id int) int { return own.ID - id }); ok {
			copies = append(copies, part.Words[i])
		}
	}
	return copies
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
func (j *Job) emit(modules []*ir.Module, words []*ir.Word) (listing *arm64.Listing, err error) {
	defer guard("generating code", &err)
	last := len(modules) - 1
	listing, err = arm64.Generate(modules[last], arm64.Options{
		Optimize: j.Optimize, Debug: j.Debug, Strip: j.Strip, Verify: j.Verify, Words: allCopies(modules, words), Specialized: modules[:last],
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

// allCopies returns what the modules have for some words of the program.
func allCopies(modules []*ir.Module, words []*ir.Word) (copies []*ir.Word) {
	for _, m := range modules {
		copies = append(copies, copiesIn(m.Program, words)...)
	}
	return copies
}
