package opt

import (
	"forthc/ir"
)

// copier copies blocks into a word, from that word or from another.
type copier struct {
	into   *word
	values []*ir.Value // the copies, by the ID of the original; others stand for themselves
	blocks []*ir.Block
	call   *ir.Site // where the copies are inlined, if they are
	sites  map[*ir.Site]*ir.Site
	slots  int64 // how far the numbers of slots move
}

// newCopier returns a copier for the blocks that from has now.
func newCopier(into *word, from *ir.Func) *copier {
	return &copier{into: into, values: make([]*ir.Value, from.NumValues()), blocks: make([]*ir.Block, from.NumBlocks())}
}

func (c *copier) value(v *ir.Value) *ir.Value {
	switch {
	case isLiteral(v):
		return c.into.literal(v.Class, v.Const)
	case v.ID < len(c.values) && c.values[v.ID] != nil:
		return c.values[v.ID]
	}
	return v
}

func (c *copier) list(values []*ir.Value) []*ir.Value {
	copies := make([]*ir.Value, len(values))
	for i, v := range values {
		copies[i] = c.value(v)
	}
	return copies
}

func (c *copier) site(s *ir.Site) *ir.Site {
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

// bind makes values stand for the parameters of a block.
func (c *copier) bind(params, values []*ir.Value) {
	for i, p := range params {
		c.values[p.ID] = values[i]
	}
}

// open makes an empty copy of each block, which jumps among the blocks will go to.
func (c *copier) open(blocks []*ir.Block) {
	for _, b := range blocks {
		c.blocks[b.ID] = c.into.NewBlock()
		c.bind(b.Params, c.into.copyParams(c.blocks[b.ID], b.Params))
	}
}

// fill appends copies of b's values to another block, and makes it end as b does.
func (c *copier) fill(to, b *ir.Block) {
	for _, v := range b.Values {
		if isLiteral(v) {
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
		to.Control = c.value(b.Control)
	}
	to.Succs = make([]ir.Edge, len(b.Succs))
	for i, e := range b.Succs {
		to.Succs[i] = ir.Edge{To: e.To, Args: c.list(e.Args)}
		if id := e.To.ID; id < len(c.blocks) && c.blocks[id] != nil {
			to.Succs[i].To = c.blocks[id]
		}
	}
}

// duplicate leads e to a copy of its target, which must have been isolated.
func (c *copier) duplicate(e *ir.Edge) *ir.Block {
	copied := c.into.NewBlock()
	c.bind(e.To.Params, e.Args)
	c.fill(copied, e.To)
	*e = ir.Edge{To: copied}
	return copied
}

// close ends the copying of blocks, so that jumps to them are copied as they are.
func (c *copier) close(blocks []*ir.Block) {
	for _, b := range blocks {
		c.blocks[b.ID] = nil
	}
}

// clone returns a copy of w that is not in the module.
func (w *word) clone(objects *objects) *word {
	twin := w.detached()
	c := newCopier(twin, w.Func)
	c.open(w.Blocks)
	for _, b := range w.Blocks {
		c.fill(c.blocks[b.ID], b)
	}
	twin.clean(objects)
	return twin
}
