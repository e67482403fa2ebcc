package stage

import (
	"slices"

	"forthc/internal/effect"
	"forthc/internal/eval"
	"forthc/internal/space"
	"forthc/ir"
)

// analysis is what is remembered from one skipped word to the next.
type analysis struct {
	uses map[*ir.Word]*uses

	// An unknown value may be the address of any object, or any token, that a skipped word had in hand.
	leakedObjects set[*space.Object]
	leakedTokens  set[uint64]

	exposed []*space.Object // any number may lead to these
	recent  *space.Object   // the last that an address was found in
}

// set keeps its members in the order that they were added.
type set[T comparable] struct {
	members []T
	has     map[T]bool
}

func (s *set[T]) add(x T) (added bool) {
	if s.has[x] {
		return false
	}
	if s.has == nil {
		s.has = map[T]bool{}
	}
	s.has[x], s.members = true, append(s.members, x)
	return true
}

// reach is all that a word may touch: by name, by operand or through stored pointers.
type reach struct {
	s       *stager
	words   set[*ir.Word]
	objects set[*space.Object] // whose addresses it may have in hand
	tokens  set[uint64]
	stores  []store
	system  []*space.Object // the system's variables that it may use

	redirected *ir.Word // TYPE's way to other files, if it is called

	storesAnywhere bool
	executes       bool
	shapes         bool
	createsFiles   bool
	unknowns       bool // it may use a value that the build does not know
}

// reach finds what w may touch if it runs now.
func (s *stager) reach(w *ir.Word, sum effect.Summary) *reach {
	r := &reach{s: s}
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
		r.number(x)
	}
	for _, o := range s.exposed {
		r.objects.add(o)
	}
	r.words.add(w)
	r.close()
	delete(s.uses, w)
	r.judgeSystem()
	return r
}

// close follows everything that has been reached, until nothing is new.
func (r *reach) close() {
	var words, objects, tokens, executed int
	for leaked := false; ; {
		switch {
		case words < len(r.words.members):
			r.word(r.words.members[words])
			words++
		case objects < len(r.objects.members):
			r.load(r.objects.members[objects].Range)
			objects++
		case tokens < len(r.tokens.members):
			r.load(ir.Range{Addr: r.tokens.members[tokens], Size: ir.TokenSize})
			tokens++
		case r.executes && executed < len(r.tokens.members):
			if w := r.s.m.Tokens[r.s.m.TokenIndex(r.tokens.members[executed])]; w != nil {
				r.words.add(w)
			}
			executed++
		case r.unknowns && !leaked && (r.storesAnywhere || r.executes):
			leaked = true
			for _, o := range r.s.leakedObjects.members {
				r.objects.add(o)
			}
			for _, xt := range r.s.leakedTokens.members {
				r.tokens.add(xt)
			}
		case r.redirected == nil || !r.mayRedirect() || !r.words.add(r.redirected):
			return
		}
	}
}

// mayRedirect reports whether TYPE may have somewhere else to write than standard output.
func (r *reach) mayRedirect() bool {
	cell := r.s.in.Builtin("outfile-id").Body()
	id, doubt := r.s.m.Memory.Peek(cell)
	return doubt != eval.Known || id != r.s.in.Builtin("stdout-file").Body() || r.objects.has[r.s.in.Space.ObjectAt(cell)] ||
		slices.ContainsFunc(r.stores, func(st store) bool { return st.Addr == cell })
}

func (r *reach) word(w *ir.Word) {
	u := r.s.usesOf(w)
	r.storesAnywhere, r.executes = r.storesAnywhere || u.storesAnywhere, r.executes || u.executes
	r.shapes, r.createsFiles = r.shapes || u.shapes, r.createsFiles || u.createsFiles
	r.stores = append(r.stores, u.stores...)
	for _, callee := range u.callees {
		if callee.Library && callee.Name == "(redirected-type)" {
			r.redirected = callee
		} else {
			r.words.add(callee)
		}
	}
	for _, x := range u.numbers {
		r.number(x)
	}
	for _, from := range u.loads {
		r.load(from)
	}
}

// number notes that the word may have x in hand.
func (r *reach) number(x uint64) {
	if r.s.m.TokenIndex(x&^(ir.TokenSize-1)) != 0 {
		r.tokens.add(x &^ (ir.TokenSize - 1))
	} else if o := r.s.in.Space.ObjectAt(x); o != nil {
		r.objects.add(o)
	}
}

func (r *reach) load(from ir.Range) {
	if r.s.in.System.Contains(from.Addr) {
		r.useSystem(from.Addr)
	}
	if r.s.m.Memory.Scan(from, r.number) {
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
	system := &r.s.in.System
	for _, st := range r.stores {
		if system.Contains(st.Addr) {
			r.useSystem(st.Addr)
			r.shapes = r.shapes || system.Shapes(st.Addr)
		}
	}
	for _, o := range r.objects.members {
		r.shapes = r.shapes || r.storesAnywhere && system.Shapes(o.Body)
	}
}

// changed returns what the word's stores to constant addresses may leave with another value.
func (r *reach) changed() (ranges []ir.Range) {
	memory, base := &r.s.m.Memory, ir.Range{Addr: r.s.in.Builtin("base").Body(), Size: 8}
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
	for _, o := range r.objects.members {
		if r.storesAnywhere && !o.ReadOnly {
			written = append(written, s.extent(o, r))
		}
		if !o.Confined && !o.ReadOnly {
			s.leakedObjects.add(o)
		}
	}
	for _, xt := range r.tokens.members {
		s.leakedTokens.add(xt)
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
	s.in.WritesFiles = s.in.WritesFiles || r.createsFiles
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
