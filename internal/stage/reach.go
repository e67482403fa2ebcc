package stage

import (
	"slices"

	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/internal/graph"
	"forthc/internal/space"
	"forthc/ir"
)

// analysis is what is remembered from one skipped word to the next.
type analysis struct {
	uses map[*ir.Word]*uses

	// An unknown value may be the address of any object, or any token, that a skipped word had in hand.
	leakedObjects graph.Set[*space.Object]
	leakedTokens  graph.Set[uint64]

	exposed []*space.Object // any number may lead to these
	recent  *space.Object   // the last that an address was found in
}

// reach is all that a word may touch: by name, by operand or through stored pointers.
type reach struct {
	s                *stager
	*space.Reachable // its objects are those whose addresses the word may have in hand
	stores           []store
	system           []*space.Object // the system's variables that it may use

	redirected *ir.Word // TYPE's way to other files, if it is called

	storesAnywhere bool
	executes       bool
	shapes         bool
	createsFiles   bool
	unknowns       bool // it may use a value that the build does not know
}

// reach finds what w may touch if it runs now.
func (s *stager) reach(w *ir.Word, sum effect.Summary) *reach {
	r := &reach{s: s, Reachable: s.in.Space.NewReachable()}
	data := &s.m.Data
	operands := data.Len()
	if change := sum.Stacks[ir.Cell]; !change.Deep {
		operands = change.In
	}
	r.unknowns = data.Doubt(operands+1) != eval.Known && (sum.Stacks[ir.Cell].Deep || data.Doubt(operands) != eval.Known)
	items := data.From(max(data.Len()-operands, 0))
	if _, ok := accessorOf(w.Code[0]); ok && len(data.Known()) > 0 {
		w = &ir.Word{Code: append([]ir.Instr{number(items[len(items)-1])}, w.Code...)}
		items = items[:len(items)-1]
	}
	for _, x := range items {
		r.AddNumber(x)
	}
	for _, o := range s.exposed {
		r.Objects.Add(o)
	}
	r.Words.Add(w)
	r.close()
	delete(s.uses, w)
	r.judgeSystem()
	return r
}

// close follows everything that has been reached, until nothing is new.
func (r *reach) close() {
	for executed, leaked := 0, false; ; {
		r.Visit(r.word,
			func(o *space.Object) { r.load(o.Range) },
			func(xt uint64) { r.load(ir.Range{Addr: xt, Size: ir.TokenSize}) })
		switch {
		case r.executes && executed < r.Tokens.Len():
			if w := r.s.m.TokenWord(r.Tokens.Members()[executed]); w != nil {
				r.Words.Add(w)
			}
			executed++
		case r.unknowns && !leaked && (r.storesAnywhere || r.executes):
			leaked = true
			for _, o := range r.s.leakedObjects.Members() {
				r.Objects.Add(o)
			}
			for _, xt := range r.s.leakedTokens.Members() {
				r.Tokens.Add(xt)
			}
		case r.redirected == nil || !r.mayRedirect() || !r.Words.Add(r.redirected):
			return
		}
	}
}

// mayRedirect reports whether TYPE may have somewhere else to write than standard output.
func (r *reach) mayRedirect() bool {
	cell := r.s.in.Dict.Builtin(ir.LibOutfileID).Body()
	id, doubt := r.s.m.Memory.Peek(cell)
	return doubt != eval.Known || id != r.s.in.Dict.Builtin(ir.LibStdoutFile).Body() || r.Objects.Has(r.s.in.Space.ObjectAt(cell)) ||
		slices.ContainsFunc(r.stores, func(st store) bool { return st.Addr == cell })
}

func (r *reach) word(w *ir.Word) {
	u := r.s.usesOf(w)
	r.storesAnywhere, r.executes = r.storesAnywhere || u.storesAnywhere, r.executes || u.executes
	r.shapes, r.createsFiles = r.shapes || u.shapes, r.createsFiles || u.createsFiles
	r.stores = append(r.stores, u.stores...)
	for _, callee := range u.callees {
		if callee.Is(ir.LibRedirectedType) {
			r.redirected = callee
		} else {
			r.Words.Add(callee)
		}
	}
	for _, x := range u.numbers {
		r.AddNumber(x)
	}
	for _, from := range u.loads {
		r.load(from)
	}
}

func (r *reach) load(from ir.Range) {
	if r.s.in.System.Contains(from.Addr) {
		r.useSystem(from.Addr)
	}
	if r.s.m.Memory.Scan(from, func(x uint64) { r.AddNumber(x) }) {
		r.unknowns = true
	}
}

func (r *reach) useSystem(addr uint64) {
	if o := r.s.in.Space.ObjectAt(addr); o != nil && !slices.Contains(r.system, o) {
		r.system = append(r.system, o)
	}
}

// judgeSystem finds out whether the word may shape by a store to one of the system's variables.
func (r *reach) judgeSystem() {
	system := r.s.in.System
	for _, st := range r.stores {
		if system.Contains(st.Addr) {
			r.useSystem(st.Addr)
			r.shapes = r.shapes || system.Shapes(st.Addr)
		}
	}
	for _, o := range r.Objects.Members() {
		r.shapes = r.shapes || r.storesAnywhere && system.Shapes(o.Body)
	}
}

// changed returns what the word's stores to constant addresses may leave with another value.
func (r *reach) changed() (ranges []ir.Range) {
	memory, base := &r.s.m.Memory, ir.Range{Addr: r.s.in.Dict.Builtin(ir.LibBase).Body(), Size: 8}
	for _, st := range r.stores {
		if !r.s.in.Space.IsMapped(st.Addr) {
			continue
		}
		if x, doubt := memory.Peek(st.Addr &^ 7); !st.constant || doubt != eval.Known || x != st.value {
			ranges = append(ranges, st.Range)
		}
	}
	if x, doubt := memory.Peek(base.Addr); doubt == eval.Known && slices.Contains(ranges, base) && r.keepsBase(base.Addr, x) {
		ranges = slices.DeleteFunc(ranges, func(changed ir.Range) bool { return changed == base })
	}
	return ranges
}

// forget puts in doubt all that a skipped word may have changed.
func (s *stager) forget(r *reach, sum effect.Summary, doubt eval.Doubt) {
	written := r.changed()
	for _, o := range r.Objects.Members() {
		if r.storesAnywhere && !o.ReadOnly {
			written = append(written, s.extent(o, r))
		}
		if !o.Confined && !o.ReadOnly {
			s.leakedObjects.Add(o)
		}
	}
	for _, xt := range r.Tokens.Members() {
		s.leakedTokens.Add(xt)
	}
	region := s.in.Space.Region()
	for _, w := range written {
		s.m.Memory.Forget(w, doubt)
		if region.Contains(w.Addr) {
			region.Touched = max(region.Touched, w.End())
		}
		for cell := w.Addr &^ 7; cell < w.End() && s.in.System.Contains(cell); cell += 8 {
			s.system[cell] = unknownCell
		}
	}
	s.in.Reader.WritesFiles = s.in.Reader.WritesFiles || r.createsFiles
	s.forgetStacks(sum, doubt)
}

// extent returns the part of o that a word may write. The newest object of data space ends
// at HERE, unless the word knows HERE or the object is empty: then what lies beyond may be its scratch space.
func (s *stager) extent(o *space.Object, r *reach) ir.Range {
	dp := s.in.System.DP
	here, doubt := s.m.Memory.Peek(dp)
	knowsHere := slices.ContainsFunc(r.system, func(v *space.Object) bool { return v.Contains(dp) })
	if o != s.in.Space.Region().Last() || doubt != eval.Known || knowsHere || here <= o.Body || !o.Contains(here) {
		return o.Range
	}
	return ir.Range{Addr: o.Addr, Size: max(here, s.in.Space.Region().Touched) - o.Addr}
}

func (s *stager) forgetStacks(sum effect.Summary, doubt eval.Doubt) {
	for class, change := range sum.Stacks {
		switch stack := s.stacks[class]; {
		case change.Unknown || sum.NoReturn:
			stack.ForgetAll(doubt)
		case change.Deep:
			in := max(stack.Len(), change.In)
			stack.Forget(in, in+change.Out-change.In, doubt)
		default:
			stack.Forget(change.In, change.Out, doubt)
		}
	}
	s.commitStacks()
}
