package regalloc

import (
	"cmp"
	"slices"
)

// A web is a set of values that are never live together, and that jumps pass
// to one another. Sharing a register and a slot makes those jumps free.
type web struct {
	members []Value
	spans   []span // of all members, in order
}

// coalesce joins parameters with their arguments, hottest jump first.
func coalesce(f *Func, live *liveness) []*web {
	of := make([]*web, len(f.Values))
	singles, members := make([]web, len(f.Values)), make([]Value, len(f.Values))
	for v := range of {
		members[v] = Value(v)
		singles[v] = web{members[v : v+1 : v+1], slices.Clone(live.spans[v])}
		of[v] = &singles[v]
	}
	for _, b := range hottestJumps(f) {
		for i, arg := range b.Args {
			if !f.Values[arg].Constant {
				join(of, of[arg], of[f.Blocks[b.Succs[0]].Params[i]])
			}
		}
	}
	var webs []*web
	for v, w := range of {
		if w.members[0] == Value(v) && len(w.spans) > 0 {
			webs = append(webs, w)
		}
	}
	return webs
}

func hottestJumps(f *Func) []*Block {
	var jumps []*Block
	for i := range f.Blocks {
		if len(f.Blocks[i].Args) > 0 {
			jumps = append(jumps, &f.Blocks[i])
		}
	}
	slices.SortStableFunc(jumps, func(a, b *Block) int { return cmp.Compare(b.Freq, a.Freq) })
	return jumps
}

// join makes one web of two, unless they overlap. The work is that of the smaller.
func join(of []*web, small, large *web) {
	if len(small.spans) > len(large.spans) {
		small, large = large, small
	}
	for _, s := range small.spans {
		if i := spanAfter(large.spans, s.from); i < len(large.spans) && large.spans[i].from < s.to {
			return
		}
	}
	for _, s := range small.spans {
		large.spans = slices.Insert(large.spans, spanAfter(large.spans, s.from), s)
	}
	for _, v := range small.members {
		of[v] = large
	}
	large.members = append(large.members, small.members...)
}
