// Package interp is the text interpreter: source text goes in, and words in stack code come out.
//
// It keeps the dictionary, compiles definitions and gives locals their scopes.
// It runs nothing itself: each word that the source asks to have executed goes
// to a Stager, which decides when it runs. Most compiling words are written in
// Forth, in the library, over the hooks that this package provides.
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
}

// Interp is the state of the text interpreter.
type Interp struct {
	Machine *eval.Machine
	Space   *space.Space
	System  System
	Stager  Stager

	IncludePath []string
	Private     bool // the source can find the library's internal words too

	// WritesFiles says that deferred code may have made a file, which an include may then mean.
	WritesFiles bool
	// UsedArena is set whenever code allocates from the arena.
	UsedArena bool

	Messages diag.List
	Files    []*source.File // every file read
	Defined  []*ir.Word     // the source's own definitions

	dictionary
	includes includes
	recovery recovery

	input      *input
	checkpoint *point
	name       string     // the name being interpreted
	pos        source.Pos // and its place
	credit     int        // how many more names may be interpreted
	afterBrace bool       // the last name was the } of a slot form

	def      *definition
	labels   []*label
	words    int // the ID of the last word
	compiled int

	inLibrary bool
	internal  bool // library words defined now are hidden from programs
	volatile  []*space.Object
	dp        *space.Area // the area that HERE is in
}

// New returns an interpreter that knows the primitives and the hooks.
func New() *Interp {
	in := &Interp{Machine: eval.New(), Space: space.New(), credit: MaxRereads, inLibrary: true}
	in.Machine.Memory.Mapped = func(addr uint64) bool { return in.Space.IsMapped(addr) || eval.Buffers.Contains(addr) }
	in.byToken = []*Entry{nil}
	in.library = &wordlist{names: make(map[string]*Entry, 2048)}
	in.defineSystem()
	in.definePrimitives()
	in.defineHooks()
	return in
}

// LoadLibrary interprets the built-in files, whose top-level code all runs at once.
func (in *Interp) LoadLibrary(files []*source.File) {
	in.enter(&in.Space.Library, in.Space.Library.Open("", ir.CreatedObject, 0))
	for _, f := range files {
		in.internal = false
		in.interpretFile(f, nil, true)
	}
	in.openObject("", ir.CreatedObject)
	in.inLibrary, in.internal = false, false
	in.fillRoot()
	in.latest, in.latestXT = nil, nil
	in.enter(in.Space.Region(), in.Space.Region().Last())
}

// Volatile returns the library's objects that describe the running process.
func (in *Interp) Volatile() []*space.Object { return in.volatile }

// Load interprets the program's files in order.
func (in *Interp) Load(files []*source.File) {
	rest := make([]*point, len(files)+1)
	for i := len(files) - 1; i >= 0; i-- {
		rest[i] = &point{file: files[i], then: rest[i+1]}
	}
	for i, f := range files {
		in.includes.note(f.Name, identify(f.Name), len(in.entries))
		in.interpretFile(f, rest[i+1], true)
	}
	in.reportUnfinished()
}

// Current returns the name that is being interpreted, and its place.
func (in *Interp) Current() (string, source.Pos) { return in.name, in.pos }

// InDefinition reports whether a definition is open.
func (in *Interp) InDefinition() bool { return in.def != nil }

// InPlainFile reports whether nothing but INCLUDE and its kin led to the current name.
func (in *Interp) InPlainFile() bool { return in.input == nil || in.input.plain }

// NewWord returns a word with no code yet.
func (in *Interp) NewWord(name string, pos source.Pos) *ir.Word {
	in.words++
	return &ir.Word{ID: in.words, Name: name, Pos: pos, Internal: in.internal, Library: in.inLibrary || pos.IsValid() && pos.File.Library}
}

// Text puts a copy of data in memory for good, and returns its object.
func (in *Interp) Text(data []byte) *space.Object {
	o := in.add(&in.Space.Text, "", ir.TextObject, uint64(len(data)))
	in.preset(o.Body, data)
	return o
}

// add makes an object of a fixed size.
func (in *Interp) add(area *space.Area, name string, kind ir.ObjectKind, size uint64) *space.Object {
	o := area.Add(name, kind, size)
	if o == nil {
		in.Machine.Exceed("out of memory at build time")
	}
	return o
}

// preset gives fresh memory its contents, for the build and the executable alike.
func (in *Interp) preset(addr uint64, data []byte) {
	in.Machine.Memory.Preset(addr, data)
	in.Space.Image.Write(addr, data)
}

func (in *Interp) push(x uint64) { in.Machine.Data.Push(x) }
func (in *Interp) pop() uint64   { return in.Machine.Data.Pop() }

func (in *Interp) pushText(data []byte) *space.Object {
	o := in.Text(data)
	in.push(o.Body)
	in.push(uint64(len(data)))
	return o
}
