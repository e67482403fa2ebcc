package interp

import "forthc/ir"

// Reach tells which memory the run-time interpreter can get at, if it runs at the current place. The bodies of
// constants are not among it: only a token leads there, and the interpreter notes it when it gives one out.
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
			// A token that is handed straight to the compiler goes no further.
			if o := instr.Origin; o != nil && !in.System.Contains(o.Addr) && !w.Code[i+1].Calls(ir.LibCompileComma) && !w.Code[i+1].Calls(ir.LibSetDoes) {
				items = append(items, instr.Item())
			}
		}
	}
	r.entries, r.words = in.Dict.entries, len(in.compiler.made)
	return items
}

// Library returns the library's objects that a program can reach by name, and the others that it may write.
func (r *Reach) Library() (public []ir.Item, private []*ir.Object) {
	in := r.in
	for e := in.Dict.library.newest; e != nil; e = e.older {
		switch {
		case e.object == nil || in.System.Contains(e.object.Addr):
		case !e.internal && e.kind != valueKind:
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
	case e.kind != constantKind:
		items = append(items, e.Body())
	default:
		for _, x := range d.machine.Memory.AddressesIn(e.object.Range) {
			items = append(items, x)
		}
	}
	return items
}
