package opt

import (
	"slices"

	"forthc/ir"
)

// interchange is what all the calls of a word have in common.
type interchange struct {
	constants []*ir.Value // by parameter: the one literal that it gets, or nil
	varies    []bool
	dropped   []bool  // by parameter
	results   []int64 // the new number of each result, or -1 if no caller uses it
}

// trimArguments moves into a word the constants that all its callers pass, and
// stops passing the arguments and results that nobody uses.
func trimArguments(m *module, objects *objects) {
	const rounds = 2
	for range rounds {
		changes := m.studyInterchanges()
		if len(changes) == 0 {
			return
		}
		inParallel(m.words, func(w *word) {
			changed := w.trimCalls(changes)
			if own := changes[w]; own != nil {
				w.trimSignature(own)
				changed = true
			}
			if changed {
				w.clean(objects)
			}
		})
		for w, own := range changes {
			w.Sig = own.signature(w.Sig)
		}
	}
}

func (m *module) studyInterchanges() map[*word]*interchange {
	all := map[*word]*interchange{}
	for _, w := range m.words {
		if !w.root && !w.isCode() {
			n := w.Sig.In + w.Sig.FIn
			all[w] = &interchange{make([]*ir.Value, n), make([]bool, n), make([]bool, n), slices.Repeat([]int64{-1}, w.Sig.Out+w.Sig.FOut)}
		}
	}
	for _, w := range m.words {
		uses := w.useCounts()
		for _, v := range w.values() {
			if v.Op == ir.Result && all[m.callee(v.Args[0])] != nil {
				all[m.callee(v.Args[0])].results[v.Const] = 0
			}
			if !isCall(v) || all[m.callee(v)] == nil {
				continue
			}
			for i, arg := range v.Args {
				if w.callsItself(v) && arg == w.Blocks[0].Params[i] {
					uses[arg.ID]--
				} else {
					all[m.callee(v)].pass(i, arg)
				}
			}
		}
		for i := 0; all[w] != nil && i < len(all[w].dropped); i++ {
			all[w].dropped[i] = uses[w.Blocks[0].Params[i].ID] == 0
		}
	}
	for w, own := range all {
		if !own.settle() {
			delete(all, w)
		}
	}
	return all
}

func (c *interchange) pass(i int, arg *ir.Value) {
	c.varies[i] = c.varies[i] || !isLiteral(arg) || c.constants[i] != nil && c.constants[i].Const != arg.Const
	c.constants[i] = arg
}

// settle decides what goes, and reports whether anything does.
func (c *interchange) settle() bool {
	for i, varies := range c.varies {
		if varies || c.constants[i] == nil {
			c.constants[i] = nil
		} else {
			c.constants[i], c.dropped[i] = &ir.Value{Const: c.constants[i].Const}, true
		}
	}
	next := int64(0)
	for i, number := range c.results {
		if number == 0 {
			c.results[i] = next
			next++
		}
	}
	return slices.Contains(c.dropped, true) || slices.Contains(c.results, -1)
}

func (c *interchange) signature(old ir.Effect) ir.Effect {
	sig := old
	for i, dropped := range c.dropped {
		if dropped {
			*[...]*int{&sig.In, &sig.FIn}[classAt(i, old.In)]--
		}
	}
	for i, number := range c.results {
		if number < 0 {
			*[...]*int{&sig.Out, &sig.FOut}[classAt(i, old.Out)]--
		}
	}
	return sig
}

// without returns the values at whose places drop is false.
func without(values []*ir.Value, drop func(int) bool) (kept []*ir.Value) {
	for i, v := range values {
		if !drop(i) {
			kept = append(kept, v)
		}
	}
	return kept
}

func (w *word) trimCalls(changes map[*word]*interchange) (changed bool) {
	for _, v := range w.values() {
		if v.Op == ir.Result {
			if c := changes[w.module.callee(v.Args[0])]; c != nil {
				v.Const = c.results[v.Const]
			}
		} else if isCall(v) {
			if c := changes[w.module.callee(v)]; c != nil {
				v.Args, changed = without(v.Args, func(i int) bool { return c.dropped[i] }), true
			}
		}
	}
	return changed
}

func (w *word) trimSignature(c *interchange) {
	entry := w.Blocks[0]
	for i, p := range entry.Params {
		if c.constants[i] != nil {
			replace(p, w.literal(p.Class, c.constants[i].Const))
		}
	}
	entry.Params = without(entry.Params, func(i int) bool { return c.dropped[i] })
	for _, b := range w.Blocks {
		b.Results = without(b.Results, func(i int) bool { return c.results[i] < 0 })
	}
}
