package dispatch

import (
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// The points-to analysis merges what all callers pass to a word. So a word that executes
// what it is given is cloned for each token that is written before a call of it, and
// a DOES> part that does so for each child. Any choice of copies is correct.

const (
	maxCloned   = 400    // instructions in one word
	cloneBudget = 20_000 // instructions in all copies
	maxDistance = 24     // instructions from a literal to the call that it is taken to be for
)

// specialization is a word as it is used with one literal.
type specialization struct {
	word    *ir.Word
	literal *ir.Object
}

type cloner struct {
	program *ir.Program
	takers  map[*ir.Word]bool // they execute a token that their callers supply
	clones  map[specialization]*ir.Word
	queue   []specialization
	code    map[*ir.Word][]ir.Instr // of the clones, and of the words that call them
	lastID  int
	budget  int
}

func newCloner(p *ir.Program) *cloner {
	c := &cloner{
		program: p, takers: map[*ir.Word]bool{}, clones: map[specialization]*ir.Word{},
		code: map[*ir.Word][]ir.Instr{}, lastID: effect.LastID(p), budget: cloneBudget,
	}
	for _, w := range p.Words {
		c.takers[w] = c.takesToken(w)
	}
	for _, w := range p.Words {
		if !w.Library {
			c.redirect(w, nil)
		}
	}
	for i := 0; i < len(c.queue); i++ {
		clone := c.clones[c.queue[i]]
		c.code[clone] = slices.Clone(clone.Code)
		c.redirect(clone, c.queue[i].literal)
	}
	return c
}

// words returns the program's words and the clones.
func (c *cloner) words() []*ir.Word {
	words := slices.Clone(c.program.Words)
	for _, v := range c.queue {
		words = append(words, c.clones[v])
	}
	return words
}

func (c *cloner) takesToken(w *ir.Word) bool {
	if len(w.Code) > maxCloned || w.Promised != nil || w.Startup {
		return false
	}
	for i := range w.Code {
		fromVariable := i >= 2 && w.Code[i-1].Op == ir.Load64 && w.Code[i-2].Op == ir.Addr
		if isIndirect(w.Code, i) && !fromVariable || c.callsTaker(w.Code[i]) && c.literalFor(w.Code, i) == nil {
			return true
		}
	}
	return false
}

func (c *cloner) callsTaker(in ir.Instr) bool { return in.Op == ir.Call && c.takers[in.Callee] }

// literalFor returns the token or the body that seems to be meant for the call code[i], or nil.
func (c *cloner) literalFor(code []ir.Instr, i int) *ir.Object {
	for j := i - 1; j >= max(i-maxDistance, 0) && !c.callsTaker(code[j]); j-- {
		if token := code[j].Item().Token(); token != nil {
			return token
		}
	}
	if code[i].Callee.Does && i > 0 {
		return code[i-1].Origin
	}
	return nil
}

// redirect makes w call clones. A call with no literal of its own passes on w's.
func (c *cloner) redirect(w *ir.Word, inherited *ir.Object) {
	for i, in := range w.Code {
		if !c.callsTaker(in) {
			continue
		}
		v := specialization{in.Callee, c.literalFor(w.Code, i)}
		if v.literal == nil {
			v.literal = inherited
		}
		if clone := c.clone(v); clone != nil {
			if c.code[w] == nil {
				c.code[w] = slices.Clone(w.Code)
			}
			c.code[w][i].Callee = clone
		}
	}
}

func (c *cloner) clone(v specialization) *ir.Word {
	if c.clones[v] == nil && v.literal != nil && c.budget >= len(v.word.Code) {
		c.budget -= len(v.word.Code)
		c.lastID++
		clone := *v.word
		clone.ID = c.lastID
		c.clones[v], c.queue = &clone, append(c.queue, v)
	}
	return c.clones[v]
}
