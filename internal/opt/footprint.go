package opt

import "forthc/ir"

// footprint is the memory that some code may read and write.
type footprint struct{ reads, writes regions }

func (f *footprint) addAll(other *footprint) {
	f.reads.addAll(&other.reads)
	f.writes.addAll(&other.writes)
}

// withMemory makes a pass that first studies what all words do to memory. The study serves
// one change only, since the folding that follows it may carry addresses out of their objects.
func withMemory(change func(*word) bool) func(*module) {
	return func(m *module) {
		m.studyMemory()
		eachWord(change)(m)
	}
}

func (m *module) studyMemory() {
	m.objects.study(m.words)
	cycles := m.studyCalls()
	m.anyToken, m.anyHook = footprint{}, footprint{}
	for _, w := range m.words {
		w.footprint, w.caught = footprint{}, false
	}
	for settled := false; !settled; {
		m.findFootprints(cycles)
		anyToken, anyHook := m.anyToken, m.anyHook
		for _, w := range m.tokens {
			if m.anyToken.addAll(&w.footprint); w.Word.Library {
				m.anyHook.addAll(&w.footprint)
			}
		}
		settled = anyToken == m.anyToken && anyHook == m.anyHook
	}
	m.findCaught()
}

func (m *module) findFootprints(cycles [][]*word) {
	for _, cycle := range cycles {
		var all footprint
		heavy := cycle[0].use.recursive
		for _, w := range cycle {
			if w.isCode() {
				all.addAll(&m.anyToken)
				all.reads.anywhere, all.writes.anywhere = true, true
				heavy = true
			}
			for b, v := range w.values() {
				m.addFootprint(&all, v)
				heavy = heavy || !b.Cold && m.isHeavy(v)
			}
		}
		for _, w := range cycle {
			w.footprint, w.use.heavy = all, heavy
		}
	}
}

// addFootprint adds what v may do to f.
func (m *module) addFootprint(f *footprint, v *ir.Value) {
	reach := func(r *regions, addr *ir.Value) {
		if addr = resolve(addr); addr.Op == ir.Const && isAccess(v) {
			r.add(m.objects, m.objects.at(addr.Const))
		} else {
			r.add(m.objects, m.objects.baseOf(addr, 0))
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
		f.addAll(&m.callee(v).footprint)
	case runsExitHook(v):
		f.addAll(&m.anyHook)
	case v.Op == ir.Execute, v.Op == ir.Catch:
		f.addAll(&m.anyToken)
		fallthrough
	case usesStackMemory(v):
		f.reads.anywhere, f.writes.anywhere = f.reads.anywhere || m.stacksExposed, f.writes.anywhere || m.stacksExposed
	case v.Op == ir.Syscall:
		f.reads.anywhere, f.writes.anywhere = true, true
	}
}

// runsExitHook reports whether v executes a word that the library has left to be run at the end.
// Those are its own, so an uncaught THROW lets no token of the program look at the program's variables.
func runsExitHook(v *ir.Value) bool {
	for s := v.Site; v.Op == ir.Execute && s != nil && s.Word != nil && s.Word.Library; s = s.Caller {
		if s.Word.Name == "run-exit-hooks" {
			return true
		}
	}
	return false
}

func usesStackMemory(v *ir.Value) bool {
	return v.Op == ir.StackLoad || v.Op == ir.StackStore || v.Op.Has(ir.Varies)
}

// target returns the word that an Execute or a Catch is sure to run, or nil.
func (m *module) target(v *ir.Value) *word {
	if xt := v.Args[0]; xt.Op == ir.Const {
		return m.byFunc[m.Tokens[uint64(xt.Const)]]
	}
	return nil
}

// findCaught marks the words that may run under a CATCH.
func (m *module) findCaught() {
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
	flood(work, func(w *word, reach func(*word)) {
		if w.caught {
			return
		}
		if w.caught = true; w.isCode() {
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
}

// isSeenAfterThrow reports whether any code may read an object once a THROW has left w.
func (w *word) isSeenAfterThrow(object int) bool {
	m := w.module
	return w.caught || m.byFunc[m.Uncaught].footprint.reads.mayHold(m.objects, object)
}

// mayThrow reports whether v may end in a THROW, its own or that of a fault.
func (w *word) mayThrow(v *ir.Value) bool {
	switch {
	case isAccess(v):
		return !w.cannotFault(v)
	case v.Op == ir.LocalGet, v.Op == ir.LocalSet, v.Op == ir.StackAdjust:
		return false
	}
	return w.isNeeded(v)
}

// isHeavy reports whether v is a call that few registers survive.
func (m *module) isHeavy(v *ir.Value) bool {
	return v.Op == ir.Execute || v.Op == ir.Catch || isCall(v) && m.callee(v).use.heavy
}
