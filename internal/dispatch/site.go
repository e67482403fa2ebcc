package dispatch

import (
	"slices"

	"forthc/internal/effect"
	"forthc/ir"
)

// site is an EXECUTE or a CATCH of a token that is not a literal. Its index is
// in the Arg of its instruction, or of the Dispatch that starts the code in its place.
type site struct {
	op      ir.Op
	word    *ir.Word
	targets []uint64 // ascending; while there are none, the instruction stays as it is
	invalid bool     // a number that is no token may arrive too
	open    bool     // nothing is proved, and the instruction stays for good
	likely  []uint64 // ascending; the tokens that an open site tests for first
}

// maxCalls bounds the calls that all sites together may become.
const maxCalls = 8192

// devirtualizer holds the sites of a program, and the code that they are in.
type devirtualizer struct {
	program  *ir.Program
	callable map[*ir.Object]bool
	words    []*ir.Word // the program's, and their clones
	sites    []site     // the first is unused, since an Arg of 0 marks no site
	code     map[*ir.Word][]ir.Instr
	calls    int
	lastID   int

	guarded    map[*ir.Word]bool // the words that test for likely targets
	forwarders map[*ir.Word]*forwarder
}

func newDevirtualizer(p *ir.Program) *devirtualizer {
	d := &devirtualizer{program: p, callable: callable(p), sites: []site{{open: true}}, code: map[*ir.Word][]ir.Instr{}}
	c := newCloner(p)
	d.lastID = c.lastID
	d.words = c.words()
	for _, w := range d.words {
		code, own := c.code[w]
		if !own {
			code = w.Code
		}
		if !w.Library && slices.ContainsFunc(code, isPerform) {
			code, own = expandPerforms(code), true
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
			d.sites = append(d.sites, site{op: code[i].Op, word: w})
		}
		if own {
			d.code[w] = code
		}
	}
	return d
}

func isPerform(in ir.Instr) bool { return in.Calls(ir.LibPerform) }

// expandPerforms returns code with @ EXECUTE for each PERFORM, which so becomes a site of its own.
func expandPerforms(code []ir.Instr) (expanded []ir.Instr) {
	for _, in := range code {
		if isPerform(in) {
			expanded = append(expanded, ir.Instr{Op: ir.Load64, Pos: in.Pos}, ir.Instr{Op: ir.Execute, Pos: in.Pos})
		} else {
			expanded = append(expanded, in)
		}
	}
	return expanded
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
			d.open(s)
		}
		changed = changed || len(s.targets) != len(old.targets) || len(s.targets) > 0 && s.invalid != old.invalid
	}
	return changed
}

func (d *devirtualizer) open(s *site) {
	d.calls -= len(s.targets)
	*s = site{op: s.op, word: s.word, open: true}
}

func (d *devirtualizer) openAll() {
	for i := range d.sites {
		d.open(&d.sites[i])
	}
}

// analyzer returns an Analyzer of the code that the sites now stand for.
func (d *devirtualizer) analyzer() *effect.Analyzer {
	rewrites := make(map[*ir.Word]effect.Rewrite, len(d.code))
	for w, code := range d.code {
		rewrites[w] = d.rewrite(w, code)
	}
	return effect.Rewritten(d.program, rewrites)
}
