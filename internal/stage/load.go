package stage

import (
	"io"
	"time"

	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/internal/stage/maywrite"
	"forthc/ir"
	"forthc/runtime/forth"
)

// DefaultMaxSteps is how many operations one word may take at build time.
const DefaultMaxSteps = 500_000_000

// Options says how to load a program.
type Options struct {
	Include       []string // folders to look for included files in
	Entry         string   // the word to run last, in place of main
	Fold          bool     // brief silent work may go into the data image
	MaxSteps      int64    // 0 for DefaultMaxSteps
	NoInterpreter bool     // the last resort is an error
	Keep          bool     // the program holds its unused definitions too
	Private       bool     // the source can use the library's internal words and pragmas, as tests of the passes do

	Stdin  io.Reader        // the source named "-"
	Slow   func(source.Pos) // told of each line that runs once the build has become slow
	Report func(Remark)     // told what was deferred, skipped and assumed, if the program loads
}

// Load reads the named files and makes a program of them. It returns nil if the messages hold an error.
func Load(names []string, opts Options) (*ir.Program, diag.List) {
	files := make([]*source.File, len(names))
	for i, name := range names {
		var err error
		if name == "-" && opts.Stdin != nil {
			files[i], err = source.ReadFrom("<stdin>", opts.Stdin)
		} else {
			files[i], err = source.Read(name)
		}
		if err != nil {
			return nil, diag.List{diag.Errorf(source.Pos{}, "%v", err)}
		}
	}
	return LoadFiles(files, opts)
}

// LoadText is Load for one source in a string.
func LoadText(text string, opts Options) (*ir.Program, diag.List) {
	return LoadFiles([]*source.File{{Name: "main.fs", Text: []byte(text)}}, opts)
}

// LoadFiles is Load for files that have been read.
func LoadFiles(files []*source.File, opts Options) (*ir.Program, diag.List) {
	if opts.MaxSteps <= 0 {
		opts.MaxSteps = DefaultMaxSteps
	}
	began := time.Now()
	for p := newPlan(); ; {
		s := newStager(opts, p, began)
		again := s.load(files)
		switch {
		case s.in.Reporter.Failed():
			if !s.distrust() {
				return nil, s.in.Messages
			}
		case !again:
			program := link(s.in, s.residual.entry(), s.opts.Keep)
			if s.retreat(program) {
				break
			}
			for _, remark := range s.report.remarks.Members() {
				opts.Report(remark)
			}
			return program, s.in.Messages
		}
		if s.complete && len(s.plan.guards) > len(p.guards) {
			s.plan.guardRounds++
		}
		p = s.plan
	}
}

// Builtins returns the words that every program can use.
func Builtins() []*interp.Entry {
	s := newStager(Options{MaxSteps: DefaultMaxSteps}, newPlan(), time.Now())
	s.loadLibrary()
	return s.in.Dict.Builtins()
}

func (s *stager) loadLibrary() {
	s.in.LoadLibrary(forth.Files(s.plan.interpreter))
	s.residual.settle()
	for _, o := range s.in.Volatile() {
		s.m.Memory.Forget(o.Range, eval.Volatile)
	}
	s.writes = maywrite.New(s.in)
	s.in.System.OnAccess = func(cell uint64, write bool) {
		s.residual.noteAccess(cell, write)
		if s.in.System.InContext(cell) {
			s.needChecked()
		}
	}
	s.residual.onStore, s.in.Alloc.OnResize, s.m.Memory.Assume = s.writes.Stored, s.writes.Resized, s.assumeMemory
}

// load makes one attempt, and reports whether it has changed the plan for another.
func (s *stager) load(files []*source.File) (again bool) {
	if stop := s.m.Try(s.loadLibrary); stop != nil || s.in.Reporter.Failed() {
		return false
	}
	stop := s.m.Try(func() { s.in.Load(files) })
	switch {
	case s.in.Reporter.Failed():
		return false
	case stop != nil && stop.Reason != eval.Halted:
		return s.replan(stop)
	case s.rehearseForCode():
		return true
	case stop != nil && s.ending == running:
		s.ending, s.status = exited, stop.Code
	}
	s.complete, s.latest, s.uses.sound = true, nil, nil // no error comes of an assumption from here on
	if stop := s.m.Try(s.finish); stop != nil && !s.again {
		s.in.Reporter.Report(s.in.Explain(stop))
	}
	return s.again
}
