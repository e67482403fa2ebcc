package alias

import (
	"forthc/internal/opt/edit"
	"forthc/ir"
)

// ModRef is a mod/ref summary: the memory that some code may read (Ref) and write (Mod).
type ModRef struct{ Ref, Mod ObjectSet }

func (s *ModRef) addAll(other *ModRef) {
	s.Ref.addAll(&other.Ref)
	s.Mod.addAll(&other.Mod)
}

// Info is what every function of a module may do to memory. Like its Escapes,
// it holds until a function is next cleaned, so it serves one change only.
type Info struct {
	*Escapes
	module *edit.Module

	summaries         []ModRef     // by the ID of a function, with all that it calls
	anyToken, anyHook ModRef       // of all tokens, and of the library's
	heavy             edit.FuncSet // few registers survive them
	caught            edit.FuncSet
}

// NewInfo summarizes the functions bottom up, again and again until what tokens may do is settled.
func NewInfo(m *edit.Module, e *Escapes) *Info {
	n := &Info{Escapes: e, module: m, summaries: make([]ModRef, m.NumIDs()), heavy: m.NewSet(), caught: FindCaught(m)}
	if m.Program.Part.Kind.IsOpen() {
		n.anyHook.Ref.anywhere, n.anyHook.Mod.anywhere = true, true
		n.anyToken = n.anyHook
	}
	calls := edit.NewCallGraph(m)
	for settled := false; !settled; {
		for _, scc := range calls.SCCs {
			n.summarize(scc, calls.IsRecursive(scc[0]))
		}
		anyToken, anyHook := n.anyToken, n.anyHook
		for _, f := range m.Tokens {
			if n.anyToken.addAll(&n.summaries[f.ID]); f.Word.Library {
				n.anyHook.addAll(&n.summaries[f.ID])
			}
		}
		settled = anyToken == n.anyToken && anyHook == n.anyHook
	}
	return n
}

func (n *Info) summarize(scc []*edit.Function, recursive bool) {
	var all ModRef
	heavy := recursive
	for _, f := range scc {
		if f.IsCode() {
			all.addAll(&n.anyToken)
			all.Ref.anywhere, all.Mod.anywhere = true, true
			heavy = true
		}
		if f.Word.Import != nil && n.outlived {
			all.Ref.add(n.Escapes, AnyObject)
		}
		for b, v := range f.Values() {
			n.AddModRef(&all, f, v)
			heavy = heavy || !b.Cold && n.IsHeavy(v)
		}
	}
	for _, f := range scc {
		n.summaries[f.ID], n.heavy[f.ID] = all, heavy
	}
}

// AddModRef adds what v, which is in f, may do to a summary.
func (n *Info) AddModRef(to *ModRef, f *edit.Function, v *ir.Value) {
	reach := func(r *ObjectSet, addr *ir.Value) {
		object, _ := n.objectOf(f, addr, int64(v.Op.Info().Size))
		r.add(n.Escapes, object)
	}
	switch {
	case v.IsPure():
	case v.IsLoad(), v.Op == ir.FindByte:
		reach(&to.Ref, v.Args[0])
	case v.IsStore():
		reach(&to.Mod, v.Args[1])
	case v.Op == ir.Fill:
		reach(&to.Mod, v.Args[0])
	case v.Op == ir.Move:
		reach(&to.Ref, v.Args[0])
		reach(&to.Mod, v.Args[1])
	case v.Op == ir.Mismatch:
		reach(&to.Ref, v.Args[0])
		reach(&to.Ref, v.Args[1])
	case v.Op == ir.Call:
		to.addAll(&n.summaries[n.module.Callee(v).ID])
	case runsExitHook(v):
		to.addAll(&n.anyHook)
	case v.Op == ir.Execute, v.Op == ir.Catch:
		to.addAll(&n.anyToken)
		fallthrough
	case usesStackMemory(v):
		to.Ref.anywhere, to.Mod.anywhere = to.Ref.anywhere || bool(n.stacksExposed), to.Mod.anywhere || bool(n.stacksExposed)
	case v.Op == ir.Syscall:
		to.Ref.anywhere, to.Mod.anywhere = true, true
	}
}

// runsExitHook reports whether v executes a function that the library has left to be run at the end.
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

// IsHeavy reports whether v is a call that few registers survive.
func (n *Info) IsHeavy(v *ir.Value) bool {
	return v.Op == ir.Execute || v.Op == ir.Catch || v.IsCall() && n.heavy.Has(n.module.Callee(v))
}
