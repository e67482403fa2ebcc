package maywrite

import (
	"slices"

	"forthc/internal/effect"
	"forthc/internal/escape"
	"forthc/internal/eval"
	"forthc/internal/graph"
	"forthc/internal/interp"
	"forthc/internal/lower"
	"forthc/ir"
)

// summary is what some code may do, with all that it calls.
type summary struct {
	traits  trait
	system  uint32 // a bit for each of the system's variables that it uses
	exposes *idSet // the targets by which objects escape
	writes  *idSet
}

type trait uint32

const (
	shapes        trait = 1 << iota
	incomplete          // it calls a word that has no code yet
	writesEscaped       // it may write any escaped object
	executes            // it may run any escaped token
	redirects           // it calls what TYPE does for other files than standard output
	changesFiles
	opensFiles // other than for reading
	writesFiles
	writesLine // the current line of the source
	losesLine
	quits

	// How it shapes, by the kinds of eval.Hook.
	compiles
	parses
	defines
	names
	searches
	nests
)

var hookTraits = [...]trait{
	eval.Compiles: compiles, eval.Parses: parses, eval.Defines: defines, eval.Names: names, eval.Searches: searches, eval.Nests: nests,
}

func (s *summary) add(other summary) {
	s.traits, s.system = s.traits|other.traits, s.system|other.system
	s.exposes, s.writes = s.exposes.union(other.exposes), s.writes.union(other.writes)
}

func (s *summary) has(t trait) bool { return s.traits&t != 0 }

var builtinTraits = [...]struct {
	word ir.Builtin
	trait
}{
	{ir.LibCreateFile, changesFiles}, {ir.LibDeleteFile, changesFiles}, {ir.LibRenameFile, changesFiles}, {ir.LibSpawn, changesFiles},
	{ir.LibWriteFile, writesFiles}, {ir.LibEmitFile, writesFiles}, {ir.LibResizeFile, writesFiles}, {ir.LibQuit, quits},
}

// summarizer makes summaries from the effects that package escape finds, and remembers them.
type summarizer struct {
	machine *eval.Machine
	system  *interp.System
	targets *targets

	effects   *effect.Analyzer
	lowered   lower.Incremental
	analyzer  *escape.Analyzer
	summaries map[*ir.Func]summary
	passed    map[*ir.Func][]int

	line       *ir.Object // stands for whichever line of the source is current
	readOnly   uint64     // what R/O gives
	redirected *ir.Word   // is opaque, unless it is asked for by itself
}

func newSummarizer(in *interp.Interp, ts *targets, effects *effect.Analyzer) *summarizer {
	z := &summarizer{
		machine: in.Machine, system: in.System, targets: ts, effects: effects, summaries: map[*ir.Func]summary{}, passed: map[*ir.Func][]int{},
		readOnly: in.Dict.Constant(ir.LibReadOnly), line: &ir.Object{}, redirected: in.Dict.Builtin(ir.LibRedirectedType).Word(),
	}
	z.lowered = lower.NewIncremental(z.effects)
	z.analyzer = &escape.Analyzer{Opaque: z.isOpaque, Target: z.target, Loaded: func(addr ir.Item) *ir.Object {
		if addr.Bits == in.System.Source() {
			return z.line
		}
		return nil
	}}
	return z
}

func (z *summarizer) isOpaque(f *ir.Func) bool { return f.Word.Hook || f.Word.Is(ir.LibRedirectedType) }

func (z *summarizer) target(token *ir.Object) *ir.Func {
	if token.Word == nil || token.Word.Macro {
		return nil
	}
	return z.lowered.Func(token.Word)
}

// ofCall returns the summary of a call of f, and its own effects.
func (z *summarizer) ofCall(f *ir.Func, operands []ir.Item) (summary, *escape.Effects) {
	e := z.analyzer.Call(f, operands)
	s := z.own(e)
	s.add(z.of(f))
	return s, e
}

// ofRedirection returns the summary of what TYPE does for other files.
func (z *summarizer) ofRedirection() summary {
	if z.redirected.Is(ir.LibRedirectedType) {
		z.redirected = z.effects.Twin(z.redirected)
		z.redirected.Name = ""
	}
	s, _ := z.ofCall(z.lowered.Func(z.redirected), nil)
	return s
}

func (z *summarizer) of(root *ir.Func) summary {
	if _, done := z.summaries[root]; !done {
		graph.SCCs([]*ir.Func{root}, func(f *ir.Func) []*ir.Func {
			return slices.DeleteFunc(z.callees(f), func(g *ir.Func) bool { _, done := z.summaries[g]; return done })
		}, z.summarize)
	}
	return z.summaries[root]
}

func (z *summarizer) callees(f *ir.Func) []*ir.Func {
	e := z.analyzer.Of(f)
	callees := slices.Clone(e.Callees)
	for _, token := range e.Tokens {
		callees = append(callees, z.target(token))
	}
	return callees
}

// summarize gives one summary to some functions that call each other.
func (z *summarizer) summarize(component []*ir.Func) {
	var s summary
	for _, f := range component {
		e := z.analyzer.Of(f)
		s.add(z.own(e))
		if s.traits |= z.traitsOf(f); z.opensToWrite(f) {
			s.traits |= opensFiles
		}
		for _, token := range e.Tokens {
			s.add(z.own(z.analyzer.Call(z.target(token), nil)))
		}
		for _, callee := range z.callees(f) {
			s.add(z.summaries[callee])
		}
	}
	for _, f := range component {
		z.summaries[f] = s
	}
}

func (z *summarizer) traitsOf(f *ir.Func) (t trait) {
	switch w := f.Word; {
	case w.Shapes:
		return shapes | hookTraits[z.machine.HookOf(w).Kind]
	case w.Is(ir.LibRedirectedType):
		return redirects
	case !w.Hook && w.Asm == nil && len(f.Blocks) == 0:
		return shapes | parses | incomplete
	}
	for _, b := range builtinTraits {
		if f.Word.Is(b.word) {
			t |= b.trait
		}
	}
	return t
}

// opensToWrite reports whether f's own code may open a file other than with a literal R/O.
func (z *summarizer) opensToWrite(f *ir.Func) bool {
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.Origin != nil && v.Origin.Word != nil && v.Origin.Word.Is(ir.LibOpenFile) {
				return true
			}
			if !v.IsCall() || !v.Callee.Word.Is(ir.LibOpenFile) {
				continue
			}
			if len(v.Args) < 3 {
				return true
			}
			method := v.Args[2]
			if method.Op == ir.Result && method.Args[0].Callee.Word.Is(ir.LibBin) && len(method.Args[0].Args) == 1 {
				method = method.Args[0].Args[0]
			}
			if !method.Is(int64(z.readOnly)) {
				return true
			}
		}
	}
	return false
}

// own returns the summary of e, without its callees.
func (z *summarizer) own(e *escape.Effects) (s summary) {
	if e.WritesEscaped {
		s.traits |= writesEscaped
	}
	if e.Executes {
		s.traits |= executes
	}
	for _, a := range e.Accesses {
		t := target{kind: reads, object: a.Object, at: a.Range}
		if a.Writes {
			t.kind = writes
		}
		if a.Stores != nil && a.Range.Addr%8 == 0 {
			t.constant, t.value = true, uint64(a.Stores.Const)
		}
		z.note(&s, t)
	}
	for _, o := range e.Escaped {
		z.note(&s, target{kind: escapes, object: o})
	}
	for _, r := range e.Spans {
		s.exposes = s.exposes.with(z.targets.id(target{kind: spans, at: r}))
	}
	return s
}

// note adds t to s.
func (z *summarizer) note(s *summary, t target) {
	if t.object == z.line {
		s.traits |= [...]trait{reads: 0, escapes: losesLine, writes: writesLine}[t.kind]
		return
	}
	if i := slices.Index(z.system.Objects, t.object); i >= 0 {
		if s.system |= 1 << i; t.kind == writes && z.system.Shapes(t.object.Body) {
			if s.traits |= shapes | compiles; z.system.InInput(t.object.Body) {
				s.traits |= parses
			}
		}
		if t.kind == reads && t.object.Body == z.system.Source() && t.at.Size == 8 {
			return // the line's address is followed
		}
	}
	switch {
	case t.kind != writes:
		s.exposes = s.exposes.with(z.targets.id(t))
	case !t.object.ReadOnly:
		s.writes = s.writes.with(z.targets.id(t))
	}
}
