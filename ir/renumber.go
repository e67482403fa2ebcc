package ir

// Renumber gives f's blocks and values the IDs from 0 up, in the order that
// they are listed. Any value that is in no block must be out of use.
func (f *Func) Renumber() {
	f.blocks, f.values = len(f.Blocks), 0
	for i, b := range f.Blocks {
		b.ID = i
		for _, list := range [...][]*Value{b.Params, b.Values} {
			for _, v := range list {
				v.ID = f.values
				f.values++
			}
		}
	}
}
