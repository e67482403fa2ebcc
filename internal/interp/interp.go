// Package interp is the text interpreter: source text goes in, and words in stack code come out.
//
// It keeps the dictionary, compiles definitions and gives locals their scopes.
// It runs nothing itself: each word that the source asks to have executed goes
// to a Stager, which decides when it runs. Most compiling words are written in
// Forth, in the library, over the hooks that this package provides (hooks.go).
//
// Each part owns its state, and is given only parts that come before it here:
//
//	System      the variables shared with Forth code   system.go
//	Allocator   objects in the program's memory        allocator.go
//	Reporter    errors and warnings                    reporter.go
//	Reader      inputs, files, parsing                 reader.go, include.go, checkpoint.go, arm.go
//	Dictionary  word lists, entries, tokens            dictionary.go, header.go, token.go
//	compiler    the open definitions                   compiler.go, definition.go, control.go, locals.go, block.go
//	exporter    the run-time interpreter's tables      exporter.go, reach.go
//	Interp      the outer loop and the hooks           outer.go, hooks.go, parsing.go, value.go, recovery.go
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package interp

import (
	"forthc/internal/diag"
	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/internal/space"
	"forthc/ir"
)

// The limits of a build.
const (
	MaxNameLength   = 4096
	MaxLocals       = 1024
	MaxLocalsSize   = 16 << 20 // bytes of address locals in one definition
	MaxNesting      = 10000    // of control structures, and of definitions
	MaxIncludeDepth = 200
	MaxInputDepth   = 1000 // of includes and EVALUATE together
	MaxDefinitions  = 500_000
	MaxCode         = 5_000_000 // operations compiled in all
	MaxRereads      = 1_000_000 // names interpreted, beyond one for each byte of source
	MaxErrors       = 20
)

// Action is one word that the text interpreter has to execute.
type Action struct {
	Name string
	Pos  source.Pos
	Code []ir.Instr // straight code, without an Exit

	Shapes bool // it belongs to the compiler, whatever it does
	Keeps  bool // it stores the operand of a shaping word, so it should run at once if it can
}

// Stager decides when top-level code runs.
type Stager interface {
	// Run executes a now, or has the executable do it.
	Run(a Action)
	// Checkpoint comes before each name at which the run-time interpreter could take over.
	Checkpoint()
	// Including comes before a file is read from the last of some paths. It is nil if none of them has one.
	Including(paths []string, f *source.File)
	// Requiring comes before a file is read that would not be, had it been included before.
	Requiring(name string)
	// MayReach reports whether code that the build has not run may have the address of o.
	MayReach(o *ir.Object) bool
}

// current is the name that is being interpreted, and its place. Messages speak of it, and compiled code gets that place.
type current struct {
	name string
	pos  source.Pos
}

// Interp is the text interpreter: the outer loop, and the hooks that join its parts.
type Interp struct {
	Machine *eval.Machine
	Space   *space.Space
	Stager  Stager

	System   *System
	Alloc    *Allocator
	Reporter *Reporter
	Reader   *Reader
	Dict     *Dictionary
	compiler *compiler

	Messages diag.List // what the Reporter has collected

	// Prompts says that any QUIT is to give the executable a prompt.
	Prompts bool
	// UsedArena is set whenever code allocates from the arena.
	UsedArena bool
	// NeedsAllDataSpace is set once UNUSED has run at build time. Undoing that run does not clear it.
	NeedsAllDataSpace bool

	cur        *current
	credit     int  // how many more names may be interpreted
	afterBrace bool // the last name was the } of a slot form
	volatile   []*ir.Object
}

// New returns an interpreter that knows the primitives and the hooks.
func New() *Interp {
	sp := space.New()
	m, cur := eval.New(sp), &current{}
	system := &System{memory: &m.Memory}

	in := &Interp{Machine: m, Space: sp, System: system, cur: cur, credit: MaxRereads}
	in.Alloc = &Allocator{machine: m, space: sp, system: system}
	in.Reporter = &Reporter{machine: m, cur: cur, out: &in.Messages, suspects: map[string]bool{}}
	in.Reader = &Reader{machine: m, system: system, alloc: in.Alloc, report: in.Reporter, cur: cur}
	in.Reader.stager = func() Stager { return in.Stager }
	in.Reporter.evaluated = in.Reader.evaluated
	in.Dict = &Dictionary{
		machine: m, space: sp, system: system, alloc: in.Alloc, report: in.Reporter, cur: cur,
		library: &wordlist{names: make(map[string]*Entry, 2048)}, wordlists: map[uint64]*wordlist{},
		inLibrary: true,
	}
	in.compiler = &compiler{machine: m, system: system, dict: in.Dict, report: in.Reporter, cur: cur, copyConstant: in.copyConstant}

	in.defineSystem()
	in.definePrimitives()
	in.defineHooks()
	return in
}

// LoadLibrary interprets the built-in files, whose top-level code all runs at once.
func (in *Interp) LoadLibrary(files []*source.File) {
	in.Alloc.enter(in.Space.Library, in.Space.Library.Open("", ir.CreatedObject, 0))
	for _, f := range files {
		in.Dict.internal = false
		in.interpretFile(in.Reader.fileInput(f, nil, true))
	}
	in.Alloc.openObject("", ir.CreatedObject)
	in.Dict.endLibrary()
	if e := in.Dict.Builtin(ir.LibSourceFile); e != nil {
		in.Reader.fileID = e.Body()
	}
	in.Alloc.enter(in.Space.Regions[0], in.Space.Regions[0].Last())
}

// Load interprets the program's files in order.
func (in *Interp) Load(files []*source.File) {
	rest := make([]*point, len(files)+1)
	for i := len(files) - 1; i >= 0; i-- {
		rest[i] = &point{file: files[i], then: rest[i+1]}
	}
	for i, f := range files {
		in.Reader.includes.note(inclusion{f.Name, identify(f.Name), f, len(in.Dict.entries)})
		in.interpretFile(in.Reader.fileInput(f, rest[i+1], true))
	}
	in.reportUnfinished()
}

// Volatile returns the library's objects that describe the running process.
func (in *Interp) Volatile() []*ir.Object { return in.volatile }

// Current returns the name that is being interpreted, and its place.
func (in *Interp) Current() (string, source.Pos) { return in.cur.name, in.cur.pos }

// InDefinition reports whether a definition is open.
func (in *Interp) InDefinition() bool { return in.compiler.def != nil }

// IsCompiling reports whether a definition is open or about to get its name, or STATE is on.
func (in *Interp) IsCompiling() bool {
	return in.InDefinition() || in.System.State() || in.Reader.nextname != nil
}

// AtEnd reports whether only comments, and then the end of the source or BYE,
// follow the name at the last checkpoint.
func (in *Interp) AtEnd() bool { return in.Reader.atEnd(in.Dict.forth) }

// Defined returns the source's own definitions.
func (in *Interp) Defined() []*ir.Word { return in.compiler.defined }

// Redefined returns the library's words that hide an older one of its own.
func (in *Interp) Redefined() (all []*Entry) {
	for e := in.Dict.library.newest; e != nil; e = e.older {
		if e.shadowed != nil {
			all = append(all, e)
		}
	}
	return all
}
