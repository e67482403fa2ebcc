package opt

import (
	"forthc/internal/graph"
	"forthc/ir"
)

// footprint is the memory that some code may read and write.
type footprint struct{ reads, writes regions }

func (f *footprint) addAll(other *footprint) {
	f.reads.addAll(&other.reads)
	f.writes.addAll(&other.writes)
}

// info is what every function of a module may do to memory. Like its Escapes,
// it holds until a function is next cleaned, so it serves one change only.
type info struct {
	*escapes
	module *module

	footprints        []footprint // by the ID of a function, with all that it calls
	anyToken, anyHook footprint   // of all tokens, and of the library's
	heavy             funcSet     // few registers survive them
	caught            funcSet
}

// studyMemory summarizes the functions bottom up, again and again until what tokens may do is settled.
func studyMemory(m *module, e *escapes) *info {
	n := &info{escapes: e, module: m, footprints: make([]footprint, m.numIDs()), heavy: m.newSet(), caught: findCaught(m)}
	calls := newCallGraph(m)
	for settled := false; !settled; {
		for _, scc := range calls.sccs {
			n.summarize(scc, calls.isRecursive(scc[0]))
		}
		anyToken, anyHook := n.anyToken, n.anyHook
		for _, w := range m.tokens {
			if n.anyToken.addAll(&n.footprints[w.id]); w.Word.Library {
				n.anyHook.addAll(&n.footprints[w.id])
			}
		}
		settled = anyToken == n.anyToken && anyHook == n.anyHook
	}
	return n
}

func (n *info) summarize(scc []*word, recursive bool) {
	var all footprint
	heavy := recursive
	for _, w := range scc {
		if w.isCode() {
			all.addAll(&n.anyToken)
			all.reads.anywhere, all.writes.anywhere = true, true
			heavy = true
		}
		for b, v := range w.values() {
			n.addFootprint(&all, v)
			heavy = heavy || !b.Cold && n.isHeavy(v)
		}
	}
	for _, w := range scc {
		n.footprints[w.id], n.heavy[w.id] = all, heavy
	}
}

// addFootprint adds what v may do to f.
func (n *info) addFootprint(f *footprint, v *ir.Value) {
	reach := func(r *regions, addr *ir.Value) {
		if addr = resolve(addr); addr.Op == ir.Const && isAccess(v) {
			r.add(n.escapes, n.at(addr.Const))
		} else {
			r.add(n.escapes, n.baseOf(addr, 0))
		}
	}
	switch {
	case isPure(v):
	case isLoad(v), v.Op == ir.FindByte:
		reach(&f.reads, v.Args[0])
	case isStore(v):
		reach(&f.writes, v.Args[1])
	case v.Op == ir.Fill:
		reach(&f.writes, v.Args[0])
	case v.Op == ir.Move:
		reach(&f.reads, v.Args[0])
		reach(&f.writes, v.Args[1])
	case v.Op == ir.Mismatch:
		reach(&f.reads, v.Args[0])
		reach(&f.reads, v.Args[1])
	case v.Op == ir.Call:
		f.addAll(&n.footprints[n.module.callee(v).id])
	case runsExitHook(v):
		f.addAll(&n.anyHook)
	case v.Op == ir.Execute, v.Op == ir.Catch:
		f.addAll(&n.anyToken)
		fallthrough
	case usesStackMemory(v):
		f.reads.anywhere, f.writes.anywhere = f.reads.anywhere || n.stacksExposed, f.writes.anywhere || n.stacksExposed
	case v.Op == ir.Syscall:
		f.reads.anywhere, f.writes.anywhere = true, true
	}
}

// runsExitHook reports whether v executes a word that the library has left to be run at the end.
// Those are its own, so an uncaught THROW lets no token of the program look at the program's variables.
func runsExitHook(v *ir.Value) bool {
	for s := v.Site; v.Op == ir.Execute && s != nil && s.Word != nil && s.Word.Library; s = s.Caller {
		if s.Word.Is(ir.LibRunExitHooks) {
			return true
		}
	}
	return false
}

func usesStackMemory(v *ir.Value) bool {
	return v.Op == ir.StackLoad || v.Op == ir.StackStore || v.Op.Has(ir.Varies)
}

// findCaught returns the functions that may run under a CATCH.
func findCaught(m *module) funcSet {
	caught := m.newSet()
	var work []*word
	anyToken := false
	runs := func(v *ir.Value, reach func(*word)) {
		if v != nil && m.target(v) != nil {
			reach(m.target(v))
		} else if !anyToken {
			anyToken = true
			for _, w := range m.tokens {
				reach(w)
			}
		}
	}
	for _, w := range m.words {
		for _, v := range w.values() {
			if v.Op == ir.Catch {
				runs(v, func(w *word) { work = append(work, w) })
			}
		}
	}
	graph.Flood(work, func(w *word, reach func(*word)) {
		if !caught.add(w) {
			return
		}
		if w.isCode() {
			runs(nil, reach)
		}
		for _, v := range w.values() {
			if isCall(v) {
				reach(m.callee(v))
			} else if v.Op == ir.Execute {
				runs(v, reach)
			}
		}
	})
	return caught
}

// isCaught reports whether a CATCH may be waiting while f runs.
func (n *info) isCaught(w *word) bool { return n.caught.has(w) }

// isSeenAfterThrow reports whether any code may read an object once a THROW has left w.
func (n *info) isSeenAfterThrow(w *word, object int) bool {
	return n.isCaught(w) || n.footprints[n.module.uncaught().id].reads.mayHold(n.escapes, object)
}

// mayThrow reports whether v may end in a THROW, its own or that of a fault.
func (w *word) mayThrow(v *ir.Value) bool {
	switch {
	case isAccess(v):
		return !w.cannotFault(v)
	case v.Op == ir.VarGet, v.Op == ir.VarSet, v.Op == ir.StackAdjust:
		return false
	}
	return w.isNeeded(v)
}

// isHeavy reports whether v is a call that few registers survive.
func (n *info) isHeavy(v *ir.Value) bool {
	return v.Op == ir.Execute || v.Op == ir.Catch || isCall(v) && n.heavy.has(n.module.callee(v))
}
