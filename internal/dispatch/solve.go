package dispatch

import (
	"forthc/internal/escape"
	"forthc/ir"
)

// node is a place that holds a value: a result, a parameter, a local, or an item where paths meet.
type node struct {
	value
	users   []*constraint
	fixed   bool // its value never changes
	escapes bool // all that it comes to hold escapes
}

// constraint keeps out, or memory, up to date with its operands.
type constraint struct {
	kind      constraintKind
	op        ir.Op // of one that computes
	a, b, out *node
	queued    bool
}

type constraintKind uint8

const (
	copies   constraintKind = iota // out holds what a does
	computes                       // out holds a op b
	loads                          // out holds what is at the address a
	stores                         // the address b holds a
	erases                         // memory from the address a on holds zeros
)

func (pt *pointsTo) add(c *constraint) (out *node) {
	for _, operand := range [...]*node{c.a, c.b} {
		if operand != nil && !operand.fixed {
			operand.users = append(operand.users, c)
		}
	}
	pt.enqueue(c)
	return c.out
}

func (pt *pointsTo) copy(from, to *node) {
	switch {
	case from.fixed:
		pt.include(to, from.value)
	case from != to:
		pt.add(&constraint{kind: copies, a: from, out: to})
	}
}

// compute returns the node of an arithmetic operation.
func (pt *pointsTo) compute(op ir.Op, a, b *node) *node {
	if a.fixed && b.fixed {
		return &node{value: pt.arithmetic(op, a.value, b.value), fixed: true}
	}
	return pt.add(&constraint{kind: computes, op: op, a: a, b: b, out: &node{}})
}

func (pt *pointsTo) enqueue(constraints ...*constraint) {
	for _, c := range constraints {
		if !c.queued {
			c.queued = true
			pt.constraints = append(pt.constraints, c)
		}
	}
}

func (pt *pointsTo) include(n *node, v value) {
	if v = pt.join(n.value, v); v.equal(n.value) {
		return
	}
	if n.value = v; n.escapes {
		pt.escape(v)
	}
	pt.enqueue(n.users...)
}

// escapeNodes lets all that the nodes may hold escape.
func (pt *pointsTo) escapeNodes(nodes ...*node) {
	for _, n := range nodes {
		if !n.escapes {
			n.escapes = true
			pt.escape(n.value)
		}
	}
}

// escape notes that v's tokens and addresses may turn up in any number that is not followed.
func (pt *pointsTo) escape(v value) {
	for _, xt := range v.tokens {
		pt.escaped.Add(pt.program.ObjectAt(xt))
	}
	for _, p := range v.pointers {
		pt.escaped.Add(p.object.Object)
	}
}

// solve applies the constraints until nothing changes.
func (pt *pointsTo) solve() {
	for pt.escaped.Close(pt.noteEscaped); len(pt.constraints) > 0; pt.escaped.Close(pt.noteEscaped) {
		constraints := pt.constraints
		pt.constraints = nil
		for _, c := range constraints {
			c.queued = false
			pt.apply(c)
		}
	}
}

func (pt *pointsTo) apply(c *constraint) {
	switch c.kind {
	case copies:
		pt.include(c.out, c.a.value)
	case loads:
		pt.include(c.out, pt.load(c))
	case stores:
		pt.store(c.a.value, c.b.value)
	case erases:
		pt.erase(c.a.value)
	case computes:
		pt.include(c.out, pt.arithmetic(c.op, c.a.value, c.b.value))
	}
}

// arithmetic computes an Add, a Sub, a Mul or a Shl. An address plus a number keeps
// its origin. Any other use of an address lets it escape.
func (pt *pointsTo) arithmetic(op ir.Op, a, b value) value {
	if a.isEmpty() || b.isEmpty() {
		return value{}
	}
	if op == ir.Add && len(b.pointers) > 0 {
		a, b = b, a
	}
	if len(a.tokens) > 0 || b.hasReferences() || len(a.pointers) > 0 && escape.UseOf(op) == escape.AsNumber {
		pt.escape(a)
		pt.escape(b)
		pt.escapeBetween(a, b)
		return anything
	}
	switch op {
	case ir.Add:
		return pt.offset(a, b.number)
	case ir.Sub:
		return pt.offset(a, b.number.times(-1))
	}
	if _, ok := b.constant(); !ok && op == ir.Mul {
		a, b = b, a
	}
	n, ok := b.constant()
	if !ok {
		return anything
	}
	if op == ir.Shl {
		n = 1 << (n & 63)
	}
	return computed(a.number.times(n))
}

func (pt *pointsTo) escapeBetween(a, b value) {
	for _, p := range a.pointers {
		for _, q := range b.pointers {
			if span := escape.Span(p.object.Object, q.object.Object); pt.spans.Add(span) {
				pt.escaped.AddRange(span)
			}
		}
	}
}

func (pt *pointsTo) offset(v value, by congruence) value {
	var sum value
	for _, p := range v.pointers {
		at := p.at.plus(by)
		if at.stride == 0 && !p.object.Contains(uint64(at.residue)) { // it plainly leaves its object
			pt.escape(v)
			pt.escaped.AddAddress(ir.Item{Bits: uint64(at.residue), Origin: p.object.Object})
			return anything
		}
		if pt.mode == predicting && v.isNumber && !at.aligned() { // it is more likely the number that is added to
			continue
		}
		sum.pointers = append(sum.pointers, pointer{p.object, at})
	}
	if v.isNumber {
		return pt.join(sum, computed(v.number.plus(by)))
	}
	return sum
}

func computed(c congruence) value {
	if c.stride == 0 {
		return number(c.residue)
	}
	return anyEscapedIn(c)
}
