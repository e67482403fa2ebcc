package maywrite

import (
	"slices"

	"forthc/internal/eval"
	"forthc/internal/space"
	"forthc/ir"
)

// Set is the may-write set of a word, with what else it may do.
type Set struct {
	Shapes       bool
	CreatesFiles bool
	System       []*space.Object // the system's variables that it may read or write

	analysis *Analysis
	reach    *space.Reachable // the words that it may call, and the objects and tokens that it may have in hand
	stores   []store

	redirected *ir.Word // TYPE's way to other files, if it is called

	storesAnywhere bool
	executes       bool
	unknowns       bool // it may use a value that the build does not know
}

// Ranges returns the memory that the word may leave with another value.
func (s *Set) Ranges() []ir.Range {
	ranges := s.changed()
	for _, o := range s.reach.Objects.Members() {
		if s.storesAnywhere && !o.ReadOnly {
			ranges = append(ranges, s.extent(o))
		}
	}
	return ranges
}

// close follows everything that has been reached, until nothing is new.
func (s *Set) close() {
	for executed, addedEscaped := 0, false; ; {
		s.reach.Visit(s.word,
			func(o *space.Object) { s.load(o.Range) },
			func(xt uint64) { s.load(ir.Range{Addr: xt, Size: ir.TokenSize}) })
		switch {
		case s.executes && executed < s.reach.Tokens.Len():
			if w := s.analysis.machine.TokenWord(s.reach.Tokens.Members()[executed]); w != nil {
				s.reach.Words.Add(w)
			}
			executed++
		case s.unknowns && !addedEscaped && (s.storesAnywhere || s.executes):
			addedEscaped = true
			for _, o := range s.analysis.escapedObjects.Members() {
				s.reach.Objects.Add(o)
			}
			for _, xt := range s.analysis.escapedTokens.Members() {
				s.reach.Tokens.Add(xt)
			}
		case s.redirected == nil || !s.mayRedirect() || !s.reach.Words.Add(s.redirected):
			return
		}
	}
}

// mayRedirect reports whether TYPE may have somewhere else to write than standard output.
func (s *Set) mayRedirect() bool {
	a := s.analysis
	cell := a.dict.Builtin(ir.LibOutfileID).Body()
	id, why := a.machine.Memory.Peek(cell)
	return why != eval.Known || id != a.dict.Builtin(ir.LibStdoutFile).Body() || s.reach.Objects.Has(a.space.ObjectAt(cell)) ||
		slices.ContainsFunc(s.stores, func(st store) bool { return st.Addr == cell })
}

func (s *Set) word(w *ir.Word) {
	u := s.analysis.usesOf(w)
	s.storesAnywhere, s.executes = s.storesAnywhere || u.storesAnywhere, s.executes || u.executes
	s.Shapes, s.CreatesFiles = s.Shapes || u.shapes, s.CreatesFiles || u.createsFiles
	s.stores = append(s.stores, u.stores...)
	for _, callee := range u.callees {
		if callee.Is(ir.LibRedirectedType) {
			s.redirected = callee
		} else {
			s.reach.Words.Add(callee)
		}
	}
	for _, x := range u.numbers {
		s.reach.AddNumber(x)
	}
	for _, from := range u.loads {
		s.load(from)
	}
}

func (s *Set) load(from ir.Range) {
	if s.analysis.system.Contains(from.Addr) {
		s.useSystem(from.Addr)
	}
	if s.analysis.machine.Memory.Scan(from, func(x uint64) { s.reach.AddNumber(x) }) {
		s.unknowns = true
	}
}

func (s *Set) useSystem(addr uint64) {
	if o := s.analysis.space.ObjectAt(addr); o != nil && !slices.Contains(s.System, o) {
		s.System = append(s.System, o)
	}
}

// judgeSystem finds out whether the word may shape by a store to one of the system's variables.
func (s *Set) judgeSystem() {
	system := s.analysis.system
	for _, st := range s.stores {
		if system.Contains(st.Addr) {
			s.useSystem(st.Addr)
			s.Shapes = s.Shapes || system.Shapes(st.Addr)
		}
	}
	for _, o := range s.reach.Objects.Members() {
		s.Shapes = s.Shapes || s.storesAnywhere && system.Shapes(o.Body)
	}
}

// changed returns what the word's stores to constant addresses may leave with another value.
func (s *Set) changed() (ranges []ir.Range) {
	memory, base := &s.analysis.machine.Memory, ir.Range{Addr: s.analysis.dict.Builtin(ir.LibBase).Body(), Size: 8}
	for _, st := range s.stores {
		if !s.analysis.space.IsMapped(st.Addr) {
			continue
		}
		if x, why := memory.Peek(st.Addr &^ 7); !st.constant || why != eval.Known || x != st.value {
			ranges = append(ranges, st.Range)
		}
	}
	if x, why := memory.Peek(base.Addr); why == eval.Known && slices.Contains(ranges, base) && s.keepsBase(base.Addr, x) {
		ranges = slices.DeleteFunc(ranges, func(changed ir.Range) bool { return changed == base })
	}
	return ranges
}

// extent returns the part of o that the word may write. The newest object of data space ends
// at HERE, unless the word knows HERE or the object is empty: then what lies beyond may be its scratch space.
func (s *Set) extent(o *space.Object) ir.Range {
	dp, region := s.analysis.system.DP, s.analysis.space.Region()
	here, why := s.analysis.machine.Memory.Peek(dp)
	knowsHere := slices.ContainsFunc(s.System, func(v *space.Object) bool { return v.Contains(dp) })
	if o != region.Last() || why != eval.Known || knowsHere || here <= o.Body || !o.Contains(here) {
		return o.Range
	}
	return ir.Range{Addr: o.Addr, Size: max(here, region.Touched) - o.Addr}
}
