package dispatch

import "forthc/ir"

// node is a place that holds a value: a result, a parameter, a local, or an item where paths meet.
type node struct {
	value
	users   []*rule
	fixed   bool // its value never changes
	escapes bool // all that it comes to hold escapes
}

// rule keeps out, or memory, up to date with its operands.
type rule struct {
	kind      ruleKind
	op        ir.Op // of one that computes
	a, b, out *node
	queued    bool
}

type ruleKind uint8

const (
	copies   ruleKind = iota // out holds what a does
	computes                 // out holds a op b
	loads                    // out holds what is at the address a
	stores                   // the address b holds a
	erases                   // memory from the address a on holds zeros
)

func (f *flow) add(r *rule) (out *node) {
	for _, operand := range [...]*node{r.a, r.b} {
		if operand != nil && !operand.fixed {
			operand.users = append(operand.users, r)
		}
	}
	f.enqueue(r)
	return r.out
}

func (f *flow) copy(from, to *node) {
	switch {
	case from.fixed:
		f.widen(to, from.value)
	case from != to:
		f.add(&rule{kind: copies, a: from, out: to})
	}
}

// compute returns the node of an arithmetic operation.
func (f *flow) compute(op ir.Op, a, b *node) *node {
	if a.fixed && b.fixed {
		return &node{value: f.arithmetic(op, a.value, b.value), fixed: true}
	}
	return f.add(&rule{kind: computes, op: op, a: a, b: b, out: &node{}})
}

func (f *flow) enqueue(rules ...*rule) {
	for _, r := range rules {
		if !r.queued {
			r.queued = true
			f.rules = append(f.rules, r)
		}
	}
}

func (f *flow) widen(n *node, v value) {
	if v = f.join(n.value, v); v.equal(n.value) {
		return
	}
	if n.value = v; n.escapes {
		f.escape(v)
	}
	f.enqueue(n.users...)
}

// leak lets all that the nodes may hold escape.
func (f *flow) leak(nodes ...*node) {
	for _, n := range nodes {
		if !n.escapes {
			n.escapes = true
			f.escape(n.value)
		}
	}
}

// escape notes that v's tokens and addresses may turn up in any wild value.
func (f *flow) escape(v value) {
	if v.hasReferences() {
		f.escaping = append(f.escaping, v)
	}
}

// solve applies the rules until nothing changes.
func (f *flow) solve() {
	for len(f.rules)+len(f.escaping) > 0 {
		rules, escaping := f.rules, f.escaping
		f.rules, f.escaping = nil, nil
		for _, v := range escaping {
			for _, xt := range v.tokens {
				f.exposeToken(xt)
			}
			for _, p := range v.pointers {
				f.exposeObject(p.object)
			}
		}
		for _, r := range rules {
			r.queued = false
			f.apply(r)
		}
	}
}

func (f *flow) apply(r *rule) {
	switch r.kind {
	case copies:
		f.widen(r.out, r.a.value)
	case loads:
		f.widen(r.out, f.load(r))
	case stores:
		f.store(r.a.value, r.b.value)
	case erases:
		f.erase(r.a.value)
	case computes:
		f.widen(r.out, f.arithmetic(r.op, r.a.value, r.b.value))
	}
}

// arithmetic computes an Add, a Sub, a Mul or a Shl. An address plus a number stays
// in its object, as ir.Object demands. Any other use of an address lets it escape.
func (f *flow) arithmetic(op ir.Op, a, b value) value {
	if a.isEmpty() || b.isEmpty() {
		return value{}
	}
	if op == ir.Add && len(b.pointers) > 0 {
		a, b = b, a
	}
	if len(a.tokens) > 0 || b.hasReferences() || len(a.pointers) > 0 && op != ir.Add && op != ir.Sub {
		f.escape(a)
		f.escape(b)
		return anything
	}
	switch op {
	case ir.Add:
		return f.offset(a, b.number)
	case ir.Sub:
		return f.offset(a, b.number.times(-1))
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

func (f *flow) offset(v value, by lattice) value {
	var sum value
	for _, p := range v.pointers {
		at := p.at.plus(by)
		if at.stride == 0 && !p.object.Contains(uint64(at.rest)) { // it plainly leaves its object
			f.escape(v)
			f.escape(f.literal(at.rest))
			return anything
		}
		sum.pointers = append(sum.pointers, pointer{p.object, at})
	}
	if v.isNumber {
		return f.join(sum, computed(v.number.plus(by)))
	}
	return sum
}

func computed(l lattice) value {
	if l.stride == 0 {
		return number(l.rest)
	}
	return wildAt(l)
}
