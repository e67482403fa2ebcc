package effect

import "forthc/ir"

// Roots returns the words of p that can run without being called by another.
func Roots(p *ir.Program) []*ir.Word {
	var roots []*ir.Word
	for _, w := range []*ir.Word{p.Entry, p.Uncaught} {
		if w != nil {
			roots = append(roots, w)
		}
	}
	for _, t := range p.Tokens {
		if t.Word != nil {
			roots = append(roots, t.Word)
		}
	}
	return roots
}
