package dispatch

import (
	"math/bits"
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// site is an EXECUTE or a CATCH of a token that is not a literal. Its index is
// in the Arg of its instruction, or of the Dispatch that starts the code in its place.
type site struct {
	op      ir.Op
	targets []uint64 // ascending; while there are none, the instruction stays as it is
	invalid bool     // a number that is no token may arrive too
	open    bool     // nothing is proved, and the instruction stays for good
}

const (
	// maxCalls bounds the calls that all sites together may become.
	maxCalls = 8192
	// maxCompared is the most targets that are told apart by their addresses. More
	// are told by their index, which the optimizer can make a table of jumps.
	maxCompared = 4
)

// devirtualizer holds the sites of a program, and the code that they are in.
type devirtualizer struct {
	program  *ir.Program
	callable map[*ir.Object]bool
	sites    []site // the first is unused, since an Arg of 0 marks no site
	code     map[*ir.Word][]ir.Instr
	calls    int
}

func newDevirtualizer(p *ir.Program) *devirtualizer {
	d := &devirtualizer{program: p, callable: callable(p), sites: []site{{open: true}}, code: map[*ir.Word][]ir.Instr{}}
	c := newCloner(p)
	for _, w := range c.words() {
		code, own := c.code[w]
		if !own {
			code = w.Code
		}
		for i := range code {
			access, isAccess := d.deferAccess(code, i)
			if !isAccess && !isIndirect(code, i) || w.Promised != nil || w.Macro {
				continue
			}
			if !own {
				code, own = slices.Clone(code), true
			}
			if isAccess {
				body := p.Field(code[i-1].Origin, ir.TokenBody)
				code[i-1].Op, code[i-1].Arg, code[i-1].Origin = body.Op(), int64(body.Bits), body.Origin
				code[i].Op, code[i].Callee = access, nil
				continue
			}
			code[i].Arg = int64(len(d.sites))
			d.sites = append(d.sites, site{op: code[i].Op})
		}
		if own {
			d.code[w] = code
		}
	}
	return d
}

func (d *devirtualizer) anyResolved() bool {
	return slices.ContainsFunc(d.sites, func(s site) bool { return len(s.targets) > 0 })
}

// revise adds to each site what the analysis has brought to it, and reports whether any code changes.
func (d *devirtualizer) revise(brought []value) (changed bool) {
	for i, v := range brought {
		s := &d.sites[i]
		if s.open {
			continue
		}
		old := *s
		s.targets, s.invalid = union(s.targets, v.tokens), s.invalid || v.isNumber
		d.calls += len(s.targets) - len(old.targets)
		if v.anyEscaped || len(v.pointers) > 0 || d.calls > maxCalls || s.op == ir.Catch && (s.invalid || len(s.targets) > 1) {
			d.calls -= len(s.targets)
			*s = site{open: true}
		}
		changed = changed || len(s.targets) != len(old.targets) || len(s.targets) > 0 && s.invalid != old.invalid
	}
	return changed
}

// analyzer returns an Analyzer of the code that the sites now stand for.
func (d *devirtualizer) analyzer() *effect.Analyzer {
	rewrites := make(map[*ir.Word]effect.Rewrite, len(d.code))
	for w, code := range d.code {
		out := &writer{program: d.program, Rewrite: effect.Rewrite{Code: make([]ir.Instr, 0, len(code)), Labels: w.Labels}}
		for _, in := range code {
			if in.Op != ir.Execute && in.Op != ir.Catch || len(d.sites[in.Arg].targets) == 0 {
				out.Code = append(out.Code, in)
				continue
			}
			out.at = in
			out.dispatch(&d.sites[in.Arg])
		}
		rewrites[w] = out.Rewrite
	}
	return effect.Rewritten(d.program, rewrites)
}

// writer makes the code that takes the place of the sites in one word.
type writer struct {
	effect.Rewrite
	program *ir.Program
	at      ir.Instr // the instruction that is being replaced
}

func (w *writer) emit(op ir.Op, arg int64) {
	w.Code = append(w.Code, ir.Instr{Op: op, Arg: arg, Pos: w.at.Pos})
}

func (w *writer) literal(n int64, op ir.Op) {
	w.emit(ir.Const, n)
	w.emit(op, 0)
}

func (w *writer) push(x ir.Item) {
	w.emit(x.Op(), int64(x.Bits))
	w.Code[len(w.Code)-1].Origin = x.Origin
}

func (w *writer) label() int64 {
	w.Labels++
	return int64(w.Labels - 1)
}

// run drops the token on the stack, and runs xt as a literal, which counts as a call.
func (w *writer) run(xt uint64) {
	w.emit(ir.Drop, 0)
	token := w.program.ObjectAt(xt)
	if w.at.Op == ir.Execute && token.Word == nil {
		w.push(w.program.Field(token, ir.TokenBody))
		token = w.program.Field(token, ir.TokenAction).Token()
	}
	w.push(token.At(0))
	w.emit(w.at.Op, 0)
}

// dispatch writes a CASE over the targets of s. The oldest comes last, since in
// a DEFER that is the word which reports that it has not been set.
func (w *writer) dispatch(s *site) {
	w.emit(ir.Dispatch, w.at.Arg)
	w.emit(ir.Drop, 0)
	var base uint64
	shift := 0
	if len(s.targets) > maxCompared {
		base, shift = s.targets[0], bits.TrailingZeros(ir.TokenSize)
		w.literal(-int64(base), ir.Add)
		w.literal(int64(shift), ir.Shr)
	}
	end := w.label()
	for i, xt := range slices.Backward(s.targets) {
		if i == 0 && !s.invalid {
			w.run(xt)
			break
		}
		next := w.label()
		w.emit(ir.Dup, 0)
		w.literal(int64((xt-base)>>shift), ir.Eq)
		w.emit(ir.JumpZero, next)
		w.run(xt)
		w.emit(ir.Jump, end)
		w.emit(ir.Label, next)
	}
	if s.invalid {
		w.literal(ir.InvalidAddress, ir.Throw)
	}
	w.emit(ir.Label, end)
}
