package effect

import "forthc/ir"

// standIn is the return address that the token of a colon definition finds. It is in no mapping.
const standIn = 0x7e7e_7e7e_7e7e_7e7e

// borrower rewrites a word to work on the items that its caller lends (lend.go), and on no others.
type borrower struct {
	*code
	at         *Step // the step that is being rewritten
	base, fail int64 // a local and a label
	hasAddress bool  // it starts with standIn on the return stack
}

// ForToken returns the word that w's token runs. If w works on its return address, that is a twin.
func (a *Analyzer) ForToken(w *ir.Word) *ir.Word {
	n := a.node(w)
	if !a.lends || n.body == nil || !n.body.Leaves && !n.body.Carries {
		return w
	}
	twin := &node{word: a.Twin(w), code: n.code}
	twin.word.Macro = true
	twin.code.borrow(twin.word, true)
	a.nodes[twin.word] = twin
	a.settle([]*node{twin}, false)
	return twin.word
}

// borrow makes c the code of the token of w, which is a Macro.
func (c *code) borrow(w *ir.Word, hasAddress bool) {
	steps := c.steps
	if len(steps) == 0 {
		return
	}
	b := &borrower{code: c, at: &steps[0], base: c.addBase(w), fail: c.reserve(1), hasAddress: hasAddress}
	c.steps = nil
	b.enter()
	for _, s := range steps {
		switch b.at, s.Fault = &s, NoFault; s.Op {
		case ir.Exit:
			b.exit(w.Is(ir.LibExit))
			continue
		case ir.FromR, ir.RPick:
			b.need(s.ReturnChange().In, b.fail)
		}
		c.steps = append(c.steps, s)
	}
	b.emit(ir.Label, b.fail)
	b.emit(ir.Const, ir.OutOfReach)
	b.emit(ir.Throw, 0)
}

func (b *borrower) emit(op ir.Op, arg int64) { b.steps = append(b.steps, b.at.as(op, arg)) }

func (b *borrower) enter() {
	b.emit(ir.FromR, 0)
	b.emit(ir.LocalSet, b.base)
	b.emit(ir.LocalGet, b.base)
	b.emit(ir.JumpZero, b.fail)
	if b.hasAddress {
		b.emit(ir.Const, standIn)
		b.emit(ir.ToR, 0)
	}
}

// need jumps to a label unless n items are within reach.
func (b *borrower) need(n int, otherwise int64) {
	b.emit(ir.LocalGet, b.base)
	b.emit(ir.RPFetch, 0)
	b.emit(ir.Sub, 0)
	b.emit(ir.Const, int64(8*n-1))
	b.emit(ir.Gt, 0)
	b.emit(ir.JumpZero, otherwise)
}

// exit returns. The caller is to exit too if always is set, or if the return address is gone.
func (b *borrower) exit(always bool) {
	leave := b.reserve(1)
	if b.hasAddress {
		b.need(1, leave)
		b.emit(ir.RPick, 0)
		b.emit(ir.Const, standIn)
		b.emit(ir.Eq, 0)
		b.emit(ir.JumpZero, leave)
		b.emit(ir.FromR, 0)
		b.emit(ir.Drop, 0)
	}
	if !always {
		b.emit(ir.LocalGet, b.base)
		b.emit(ir.ToR, 0)
		b.emit(ir.Exit, 0)
	}
	b.emit(ir.Label, leave)
	b.emit(ir.Const, 0)
	b.emit(ir.ToR, 0)
	b.emit(ir.Exit, 0)
}
