package edit

import (
	"forthc/ir"
)

// Copier copies blocks into a function, from that function or from another.
type Copier struct {
	into   *Function
	values []*ir.Value // the copies, by the ID of the original; others stand for themselves
	blocks []*ir.Block
	call   *ir.Site // where the copies are inlined, if they are
	sites  map[*ir.Site]*ir.Site
	slots  int64 // how far the numbers of slots move
}

// NewCopier returns a copier for the blocks that from has now.
func NewCopier(into *Function, from *ir.Func) *Copier {
	return &Copier{into: into, values: make([]*ir.Value, from.NumValues()), blocks: make([]*ir.Block, from.NumBlocks())}
}

// Block returns the copy of an open block.
func (c *Copier) Block(b *ir.Block) *ir.Block { return c.blocks[b.ID] }

// Value returns the copy of v, or v if it has none.
func (c *Copier) Value(v *ir.Value) *ir.Value {
	switch {
	case v.IsLiteral():
		return c.into.LiteralOf(v.Class, v.Item())
	case v.ID < len(c.values) && c.values[v.ID] != nil:
		return c.values[v.ID]
	}
	return v
}

func (c *Copier) list(values []*ir.Value) []*ir.Value {
	copies := make([]*ir.Value, len(values))
	for i, v := range values {
		copies[i] = c.Value(v)
	}
	return copies
}

func (c *Copier) site(s *ir.Site) *ir.Site {
	if c.call == nil {
		return s
	}
	if s == nil {
		return c.call
	}
	copied := c.sites[s]
	if copied == nil {
		copied = &ir.Site{Pos: s.Pos, Word: s.Word, Caller: c.site(s.Caller)}
		c.sites[s] = copied
	}
	return copied
}

// Bind makes values stand for the parameters of a block.
func (c *Copier) Bind(params, values []*ir.Value) {
	for i, p := range params {
		c.values[p.ID] = values[i]
	}
}

// Open makes an empty copy of each block, which jumps among the blocks will go to.
func (c *Copier) Open(blocks []*ir.Block) {
	for _, b := range blocks {
		c.blocks[b.ID] = c.into.NewBlock()
		c.Bind(b.Params, c.into.CopyParams(c.blocks[b.ID], b.Params))
	}
}

// Fill appends copies of b's values to another block, and makes it end as b does.
func (c *Copier) Fill(to, b *ir.Block) {
	for _, v := range b.Values {
		if v.IsLiteral() {
			continue
		}
		copied := c.into.NewValue(v.Op, v.Class, c.site(v.Site), c.list(v.Args)...)
		copied.Stack, copied.Const, copied.Callee, copied.Local = v.Stack, v.Const, v.Callee, v.Local
		if v.Op == ir.SlotAddr {
			copied.Const += c.slots
		}
		c.values[v.ID], to.Values = copied, append(to.Values, copied)
	}
	to.Kind, to.Control, to.Results, to.Site = b.Kind, nil, c.list(b.Results), c.site(b.Site)
	if b.Control != nil {
		to.Control = c.Value(b.Control)
	}
	to.Succs = make([]ir.Edge, len(b.Succs))
	for i, e := range b.Succs {
		to.Succs[i] = ir.Edge{To: e.To, Args: c.list(e.Args)}
		if id := e.To.ID; id < len(c.blocks) && c.blocks[id] != nil {
			to.Succs[i].To = c.blocks[id]
		}
	}
}

// Duplicate leads e to a copy of its target, whose live-out values must have been demoted.
func (c *Copier) Duplicate(e *ir.Edge) *ir.Block {
	copied := c.into.NewBlock()
	c.Bind(e.To.Params, e.Args)
	c.Fill(copied, e.To)
	*e = ir.Edge{To: copied}
	return copied
}

// Close ends the copying of blocks, so that jumps to them are copied as they are.
func (c *Copier) Close(blocks []*ir.Block) {
	for _, b := range blocks {
		c.blocks[b.ID] = nil
	}
}

// Inline puts a copy of callee at the end of b, in place of a call. It returns the block where the
// code goes on, and the results.
func (f *Function) Inline(b *ir.Block, call *ir.Value, callee *Function) (*ir.Block, []*ir.Value) {
	c := NewCopier(f, callee.Func)
	c.call, c.sites, c.slots = call.Site, map[*ir.Site]*ir.Site{}, int64(len(f.Slots))
	for _, slot := range callee.Slots {
		slot.Offset = f.FrameSize()
		f.Slots = append(f.Slots, slot)
	}
	f.InlineDepth = max(f.InlineDepth, callee.InlineDepth+1)
	c.Bind(callee.Blocks[0].Params, call.Args)
	c.blocks[callee.Blocks[0].ID] = b
	c.Open(callee.Blocks[1:])
	var returns []*ir.Block
	for _, original := range callee.Blocks {
		if c.Fill(c.blocks[original.ID], original); original.Kind == ir.Return {
			returns = append(returns, c.blocks[original.ID])
		}
	}
	if len(returns) == 1 {
		return returns[0], returns[0].Results
	}
	after := f.NewBlock()
	for i := range callee.Sig.Out + callee.Sig.FOut {
		f.AddParam(after, ir.ClassAt(i, callee.Sig.Out), call.Site)
	}
	for _, r := range returns {
		r.SetGoto(r.Site, ir.Edge{To: after, Args: r.Results})
	}
	return after, after.Params
}
