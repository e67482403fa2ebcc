package ipo

import (
	"slices"

	"forthc/internal/opt/edit"
	"forthc/internal/opt/simplify"
	"forthc/ir"
)

// signatureChange is what all the calls of a function have in common.
type signatureChange struct {
	constants []*ir.Value // by parameter: the one literal that it gets, or nil
	varies    []bool
	dropped   []bool  // by parameter
	results   []int64 // the new number of each result, or -1 if no caller uses it
}

// TrimArguments moves into a function the constants that all its callers pass, and
// stops passing the arguments and results that nobody uses.
func TrimArguments(m *edit.Module) {
	const rounds = 2
	for range rounds {
		changes := findSignatureChanges(m)
		if len(changes) == 0 {
			return
		}
		edit.InParallel(m.Funcs, func(f *edit.Function) {
			changed := trimCalls(f, changes)
			if own := changes[f]; own != nil {
				trimSignature(f, own)
				changed = true
			}
			if changed {
				simplify.Clean(f)
			}
		})
		for f, own := range changes {
			f.Sig = own.signature(f.Sig)
		}
	}
}

func findSignatureChanges(m *edit.Module) map[*edit.Function]*signatureChange {
	all := map[*edit.Function]*signatureChange{}
	for _, f := range m.Funcs {
		if !f.Root && !f.IsCode() {
			n := f.Sig.In + f.Sig.FIn
			all[f] = &signatureChange{make([]*ir.Value, n), make([]bool, n), make([]bool, n), slices.Repeat([]int64{-1}, f.Sig.Out+f.Sig.FOut)}
		}
	}
	for _, f := range m.Funcs {
		uses := f.UseCounts()
		for _, v := range f.Values() {
			if v.Op == ir.Result && all[m.Callee(v.Args[0])] != nil {
				all[m.Callee(v.Args[0])].results[v.Const] = 0
			}
			if !v.IsCall() || all[m.Callee(v)] == nil {
				continue
			}
			for i, arg := range v.Args {
				if f.CallsItself(v) && arg == f.Blocks[0].Params[i] {
					uses[arg.ID]--
				} else {
					all[m.Callee(v)].pass(i, arg)
				}
			}
		}
		for i := 0; all[f] != nil && i < len(all[f].dropped); i++ {
			all[f].dropped[i] = uses[f.Blocks[0].Params[i].ID] == 0
		}
	}
	for f, own := range all {
		if !own.settle() {
			delete(all, f)
		}
	}
	return all
}

func (c *signatureChange) pass(i int, arg *ir.Value) {
	c.varies[i] = c.varies[i] || !arg.IsLiteral() || c.constants[i] != nil && c.constants[i].Item() != arg.Item()
	c.constants[i] = arg
}

// settle decides what goes, and reports whether anything does.
func (c *signatureChange) settle() bool {
	for i, varies := range c.varies {
		if varies || c.constants[i] == nil {
			c.constants[i] = nil
		} else {
			c.constants[i], c.dropped[i] = &ir.Value{Const: c.constants[i].Const, Origin: c.constants[i].Origin}, true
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

func (c *signatureChange) signature(old ir.Effect) ir.Effect {
	sig := old
	for i, dropped := range c.dropped {
		if dropped {
			*[...]*int{&sig.In, &sig.FIn}[ir.ClassAt(i, old.In)]--
		}
	}
	for i, number := range c.results {
		if number < 0 {
			*[...]*int{&sig.Out, &sig.FOut}[ir.ClassAt(i, old.Out)]--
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

func trimCalls(f *edit.Function, changes map[*edit.Function]*signatureChange) (changed bool) {
	for _, v := range f.Values() {
		if v.Op == ir.Result {
			if c := changes[f.Module.Callee(v.Args[0])]; c != nil {
				v.Const = c.results[v.Const]
			}
		} else if v.IsCall() {
			if c := changes[f.Module.Callee(v)]; c != nil {
				v.Args, changed = without(v.Args, func(i int) bool { return c.dropped[i] }), true
			}
		}
	}
	return changed
}

func trimSignature(f *edit.Function, c *signatureChange) {
	entry := f.Blocks[0]
	for i, p := range entry.Params {
		if c.constants[i] != nil {
			edit.Replace(p, f.LiteralOf(p.Class, c.constants[i].Item()))
		}
	}
	entry.Params = without(entry.Params, func(i int) bool { return c.dropped[i] })
	for _, b := range f.Blocks {
		b.Results = without(b.Results, func(i int) bool { return c.results[i] < 0 })
	}
}
