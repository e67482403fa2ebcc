package ir

// SuccFor returns the edge that b takes if its control is n.
func (b *Block) SuccFor(n int64) int {
	switch {
	case b.Kind == Switch:
		return int(min(uint64(n), uint64(len(b.Succs)-1)))
	case n == 0:
		return 1
	}
	return 0
}

// SetGoto makes b end by following e.
func (b *Block) SetGoto(site *Site, e Edge) {
	b.Kind, b.Control, b.Succs, b.Results, b.Site = Goto, nil, []Edge{e}, nil, site
}

// SetIf makes b end by following one of two edges.
func (b *Block) SetIf(site *Site, condition *Value, yes, no Edge) {
	b.Kind, b.Control, b.Succs, b.Results, b.Site = If, condition, []Edge{yes, no}, nil, site
}

// TakeTerminator makes b end as from does. The two then share their edges.
func (b *Block) TakeTerminator(from *Block) {
	b.Kind, b.Control, b.Succs, b.Results, b.Site = from.Kind, from.Control, from.Succs, from.Results, from.Site
}

// EachUse visits every operand of b's values and of its terminator.
func (b *Block) EachUse(visit func(**Value)) {
	for _, v := range b.Values {
		for i := range v.Args {
			visit(&v.Args[i])
		}
	}
	b.EachTerminatorUse(visit)
}

// EachTerminatorUse visits b's control, its results and the arguments of its edges.
func (b *Block) EachTerminatorUse(visit func(**Value)) {
	if b.Control != nil {
		visit(&b.Control)
	}
	for i := range b.Results {
		visit(&b.Results[i])
	}
	for _, e := range b.Succs {
		for i := range e.Args {
			visit(&e.Args[i])
		}
	}
}
