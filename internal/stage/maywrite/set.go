package maywrite

import (
	"slices"

	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/ir"
)

// Set is the may-write set of a word, with what else it may do.
type Set struct {
	Shapes bool
	Stacks effect.Summary
	System []*ir.Object // the system's variables that it may read or write

	analysis   *Analysis
	word       *ir.Word
	interprets bool         // it runs with the run-time interpreter at hand
	own        trait        // of the word, without any tokens that it is not sure to run
	named      summary      // of the word, and of the tokens that no earlier word could run
	passed     []ir.Item    // its operands in registers
	operands   []*ir.Object // those of its operands' objects that escape

	before  world
	members int // how many objects had escaped before
}

// all returns the summary of all that the word may run.
func (s *Set) all() summary {
	all := s.named
	if all.has(executes) {
		all.add(s.analysis.running)
	}
	return all
}

// close follows all that the word lets escape, and all that it may run, until nothing is new.
func (s *Set) close() {
	a := s.analysis
	for redirected := false; ; {
		all := s.all()
		if all.system|a.reach.system != 0 {
			if line := a.in.Reader.ExposeSource(); all.has(losesLine) {
				a.escaped.AddAddress(line)
			}
		}
		if all.has(writesEscaped) && s.usesHere(&all) {
			if head := a.in.Alloc.ExposeHere(); head != nil {
				a.escaped.Add(head)
			}
		}
		a.expose(&all)
		a.grow()
		switch {
		case all.has(shapes) && !s.interprets:
			return
		case all.has(executes) && a.summed < len(a.tokens):
			for ; a.summed < len(a.tokens); a.summed++ {
				token, _ := a.code.ofCall(a.code.lowered.Func(a.tokens[a.summed]), nil)
				if a.tokens[a.summed].Is(ir.LibOpenFile) {
					token.traits |= opensFiles
				}
				a.running.add(token)
				s.named.add(token)
			}
		case all.has(redirects) && !redirected && s.mayRedirect(&all):
			redirected = true
			s.named.add(a.code.ofRedirection())
		default:
			return
		}
	}
}

// mayRedirect reports whether TYPE may have somewhere else to write than standard output.
func (s *Set) mayRedirect(all *summary) bool {
	a := s.analysis
	id := a.in.Dict.Builtin(ir.LibOutfileID).Body()
	if !a.isKnown(id.Bits, a.in.Dict.Builtin(ir.LibStdoutFile).Body().Bits) || a.escaped.Has(id.Origin) {
		return true
	}
	return a.targets.has(all.writes, writes, id.Origin)
}

// Discard notes that the word is not skipped after all.
func (s *Set) Discard() {
	a := s.analysis
	a.world = s.before
	if len(a.escaped.Members()) > s.members {
		a.escaped.Truncate(s.members)
		a.targets.renewAll()
		a.targets.generation++
		clear(a.proofs)
	}
}

// ChangesFiles reports whether the word may change some file, by itself or with the words that were skipped before it.
func (s *Set) ChangesFiles() bool {
	a, all := s.analysis, s.all()
	a.opened, a.wrote = a.opened || all.has(opensFiles), a.wrote || all.has(writesFiles)
	return all.has(changesFiles) || all.has(opensFiles|writesFiles) && a.opened && a.wrote
}

// IsIndirect reports whether the word may write by way of stored addresses or tokens.
func (s *Set) IsIndirect() bool { return s.named.has(writesEscaped | executes) }

// Executes reports whether the word may run a token that is not a literal.
func (s *Set) Executes() bool { return s.named.has(executes) }

// Quits reports whether the word may run QUIT.
func (s *Set) Quits() bool {
	all := s.all()
	return all.has(quits)
}

// Borrows reports whether a token that it runs may work on the word's return stack.
func (s *Set) Borrows() bool { return s.Executes() && s.analysis.lends }

// Reads reports whether the word may read o by name.
func (s *Set) Reads(o *ir.Object) bool {
	all := s.all()
	return s.analysis.targets.has(all.exposes, reads, o)
}

// UsesHere reports whether the word may read or move HERE.
func (s *Set) UsesHere() bool { return s.usesHere(&s.named) }

// IsMeantToParse reports whether the word's own code may read on in the source.
func (s *Set) IsMeantToParse() bool { return s.own&parses != 0 || s.own&(defines|names) == defines }

// Alters reports whether the word's own code may define, compile, or change STATE or a word list in use.
func (s *Set) Alters() bool { return s.own&(compiles|defines) != 0 }

// OnlyNests reports whether the word shapes in no other way than by searching, and by interpreting a source of its own.
func (s *Set) OnlyNests() bool {
	all := s.all()
	return !all.has(compiles | parses | defines | names | writesLine)
}

// GivesTokens reports whether the word's own code may get tokens from the run-time interpreter.
func (s *Set) GivesTokens() bool { return s.own&(compiles|parses|searches) != 0 }

// Apply notes that the word is skipped. It calls forget with the memory that the word may leave with
// another value, unless that is unknown already. What the word writes by name is unknown for the reason given.
func (s *Set) Apply(why eval.WhyUnknown, forget func(ir.Range, eval.WhyUnknown)) {
	a, all := s.analysis, s.all()
	m := marker{Set: s, forget: forget}
	indirect := why // if it is worth running the word, that comes before any assumption
	if why == eval.Input || why == eval.Assumable {
		indirect = eval.Assumed
	}
	m.mark(s.named.writes, why, indirect)
	if all.has(executes) {
		m.mark(a.running.writes, indirect, indirect)
	}
	if all.has(writesLine) {
		forget(a.in.Reader.Line(), why)
	}
	if !all.has(writesEscaped) {
		return
	}
	m.mark(a.reach.writes, indirect, indirect)
	var given summary
	for _, o := range s.operands {
		if o.Kind != ir.TextObject { // a string is seldom passed in order to be written
			a.code.note(&given, target{kind: writes, object: o})
		}
	}
	m.mark(given.writes, why, indirect)
	if here, known := a.in.Machine.Memory.Peek(a.in.System.DP); known == eval.Known && s.usesHere(&s.named) {
		if region := a.in.Alloc.Region(); region.Contains(here.Bits) {
			forget(ir.Range{Addr: here.Bits, Size: region.End() - here.Bits}, why)
		}
	}
}

// takes reports whether an address in o is among the word's operands.
func (s *Set) takes(o *ir.Object) bool {
	return slices.Contains(s.operands, o) || slices.ContainsFunc(s.passed, func(x ir.Item) bool { return x.Origin == o })
}

func (s *Set) usesHere(code *summary) bool {
	for i, o := range s.analysis.in.System.Objects {
		if o.Body == s.analysis.in.System.DP {
			return code.system&(1<<i) != 0
		}
	}
	return false
}

// marker makes targets unknown.
type marker struct {
	*Set
	forget func(ir.Range, eval.WhyUnknown)
}

// mark forgets what some targets write. The heap is one object, so a write to some place in it gets another reason.
// Every number needs BASE, so it is only assumed if it is in reach for the run-time interpreter's sake.
func (m marker) mark(set *idSet, why, inHeap eval.WhyUnknown) {
	a := m.analysis
	base := a.in.Dict.Builtin(ir.LibBase).Body()
	a.targets.visit(set, int(why), func(id int) {
		t, why := a.targets.list[id], why
		switch {
		case t.object.Addr == ir.HeapBase && t.at.Size == 0:
			why = inHeap
		case t.object == base.Origin && a.exposed && (m.interprets || t.at.Size == 0):
			why = eval.Assumed
		}
		switch {
		case t.at.Size == 0:
			for _, part := range a.targets.toForget(t.object, why) {
				m.forget(part, why)
			}
		case !a.in.Space.IsMapped(t.at.Addr), t.constant && a.isKnown(t.at.Addr, t.value) && !a.isFresh(t.at):
		case t.at == ir.Range{Addr: base.Bits, Size: 8} && m.keepsBase(base):
			a.targets.renew(id)
		default:
			m.forget(t.at, why)
		}
		a.keepCurrent(id)
	})
}
