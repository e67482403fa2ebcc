package interp

import "forthc/ir"

// Reach tells which memory the run-time interpreter can get at, if it runs at the current place. The bodies of
// constants are not among it, and it is not taken to keep the address of BASE or of a variable of the system.
// The interpreter notes it when it gives out a token or an address that leads there.
type Reach struct {
	in *Interp

	// What News has been through.
	entries []*Entry
	words   int
}

// NewReach returns the Reach of the program that in is loading.
func NewReach(in *Interp) *Reach { return &Reach{in: in} }

// News returns the addresses that the names and the code of the source lead to, of those that are newer than at the last call.
func (r *Reach) News() (items []ir.Item) {
	in := r.in
	for _, e := range in.Dict.entries[commonPrefix(r.entries, in.Dict.entries):] {
		items = in.Dict.appendReach(items, e)
	}
	for _, w := range in.compiler.made[r.words:] {
		for i, instr := range w.Code {
			if x := r.addressOf(instr); x.Origin != nil && !usesUpToken(w.Code[i+1]) && (!r.isContext(x.Origin) || !accesses(w.Code[i+1])) {
				items = append(items, x)
			}
		}
	}
	r.entries, r.words = in.Dict.entries, len(in.compiler.made)
	return items
}

// addressOf returns the address that in gives, or one with the same origin.
func (r *Reach) addressOf(in ir.Instr) ir.Item {
	variable := func(addr uint64) ir.Item { return r.in.Space.ObjectsIn(ir.Range{Addr: addr, Size: 1})[0].At(0) }
	switch {
	case in.Calls(ir.LibContext):
		return variable(r.in.System.order)
	case in.Calls(ir.LibNumTib):
		return variable(r.in.System.source)
	}
	return in.Item()
}

// isContext reports whether the meaning of the source depends on o.
func (r *Reach) isContext(o *ir.Object) bool {
	return r.in.System.Contains(o.Addr) || o.Body == r.in.System.base
}

// accesses reports whether an address that in is given goes no further.
func accesses(in ir.Instr) bool {
	return in.Op == ir.Load64 || in.Op == ir.Store64 || in.Calls(ir.LibPlusStore) || in.Calls(ir.LibQuestion) || in.Calls(ir.LibOn) || in.Calls(ir.LibOff)
}

// usesUpToken reports whether a token that in is given goes no further.
func usesUpToken(in ir.Instr) bool {
	return in.Op == ir.Catch || in.Op == ir.Execute || in.Calls(ir.LibCompileComma) || in.Calls(ir.LibSetDoes)
}

// Library returns the library's objects that a program can reach by name, and the others that it may write.
func (r *Reach) Library() (public []ir.Item, private []*ir.Object) {
	in := r.in
	for e := in.Dict.library.newest; e != nil; e = e.older {
		switch {
		case e.object == nil || in.System.Contains(e.object.Addr):
		case !e.internal && e.kind != valueKind && !r.isContext(e.object):
			public = in.Dict.appendReach(public, e)
		case e.kind != constantKind:
			private = append(private, e.object)
		}
	}
	return append(public, in.Space.Heap.Last().At(0)), private
}

// appendReach adds the addresses that executing e gives.
func (d *Dictionary) appendReach(items []ir.Item, e *Entry) []ir.Item {
	switch {
	case e.object == nil:
	case e.kind == createdKind && e.action != nil && e.action.Library && e.action.word != nil && e.action.word.Does: // as a marker, it only reads its body
	case e.kind != constantKind:
		items = append(items, e.Body())
	default:
		for _, x := range d.machine.Memory.AddressesIn(e.object.Range) {
			items = append(items, x)
		}
	}
	return items
}
