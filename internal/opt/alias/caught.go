package alias

import (
	"forthc/internal/graph"
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// FindCaught returns the functions that may run under a CATCH.
func FindCaught(m *edit.Module) edit.FuncSet {
	caught := m.NewSet()
	var work []*edit.Function
	anyToken := false
	runs := func(v *ir.Value, reach func(*edit.Function)) {
		if v != nil && m.Target(v) != nil {
			reach(m.Target(v))
		} else if !anyToken {
			anyToken = true
			for _, f := range m.Tokens {
				reach(f)
			}
		}
	}
	add := func(f *edit.Function) { work = append(work, f) }
	for _, f := range m.Funcs {
		for _, v := range f.Values() {
			if v.Op == ir.Catch {
				runs(v, add)
			}
			if mayRunOtherPart(m, v) {
				runs(nil, add)
			}
		}
	}
	graph.Flood(work, func(f *edit.Function, reach func(*edit.Function)) {
		if !caught.Add(f) {
			return
		}
		if f.IsCode() {
			runs(nil, reach)
		}
		for _, v := range f.Values() {
			if v.IsCall() {
				reach(m.Callee(v))
			} else if v.Op == ir.Execute {
				runs(v, reach)
			}
		}
	})
	return caught
}

// mayRunOtherPart reports whether v may come to code of another part, which may CATCH any token of m.
func mayRunOtherPart(m *edit.Module, v *ir.Value) bool {
	if v.IsCall() {
		return v.Callee.Word.Import != nil && m.Program.Part.Kind == ir.General
	}
	return (v.Op == ir.Execute || v.Op == ir.Catch) && m.Program.Part.Kind.IsOpen() && m.Target(v) == nil && !runsExitHook(v)
}

// IsCaught reports whether a CATCH may be waiting while f runs.
func (n *Info) IsCaught(f *edit.Function) bool { return n.caught.Has(f) }

// IsSeenAfterThrow reports whether any code may read an object once a THROW has left f.
func (n *Info) IsSeenAfterThrow(f *edit.Function, object int) bool {
	return n.IsCaught(f) || n.summaries[n.module.Uncaught().ID].Ref.MayContain(n.Escapes, object)
}
