package dispatch

import (
	"slices"

	"forthc/internal/effect"
	"forthc/internal/graph"
	"forthc/ir"
)

// Nothing can be proved of a cell that has escaped, as all do that the run-time interpreter can name.
// Yet such a cell mostly holds what the image and the compiled code put there. A prediction follows
// just that. It need not be sound, since the executable tests each token (rewrite.go).

const (
	maxLikely = 64   // targets of one site
	maxBrief  = 40   // instructions in each, if there are more than maxCompared
	maxCopied = 1000 // instructions in a word that tests for likely targets
)

// predict gives the open sites their likely targets, and reports whether any word is to test for some.
func (d *devirtualizer) predict(effects *effect.Analyzer) bool {
	var open []int
	for i, s := range d.sites {
		if s.open && s.op == ir.Execute && !s.word.Library {
			open = append(open, i)
		}
	}
	if len(open) == 0 {
		return false
	}
	brought, direct := d.likelyTokens(open, effects), directCalls{effects, map[*ir.Word]bool{}}
	for _, i := range open {
		d.sites[i].likely = d.worthTesting(brought[i].tokens, direct)
	}
	d.findForwarders(effects)
	d.chooseGuarded(effects)
	return len(d.guarded) > 0
}

// chooseGuarded picks the words that test for likely targets. Each is written twice, and
// one that works on its return address must stay small enough to be copied into its callers.
func (d *devirtualizer) chooseGuarded(effects *effect.Analyzer) {
	d.guarded = map[*ir.Word]bool{}
	for _, w := range d.words {
		code, own := d.code[w]
		if !own {
			code = w.Code
		}
		if w.Library || w.Startup || len(code) > maxCopied {
			continue
		}
		calls := 0
		for _, in := range code {
			calls += len(d.likelyAt(in))
		}
		if calls == 0 || d.calls+calls > maxCalls {
			continue
		}
		if body := effects.Body(w); body != nil && !body.Leaves && !body.Carries {
			d.guarded[w], d.code[w], d.calls = true, code, d.calls+calls
		}
	}
}

// likelyAt returns the likely targets of an EXECUTE, or of the call of a forwarder.
func (d *devirtualizer) likelyAt(in ir.Instr) []uint64 {
	switch {
	case in.Op == ir.Execute:
		return d.sites[in.Arg].likely
	case in.Op == ir.Call && d.forwarders[in.Callee] != nil:
		return d.forwarders[in.Callee].likely
	}
	return nil
}

// likelyTokens returns what is likely to come to each site. Items are followed
// past the open ones by reading them as if they ran nothing else.
func (d *devirtualizer) likelyTokens(open []int, effects *effect.Analyzer) (brought []value) {
	closed := *d
	closed.sites = slices.Clone(d.sites)
	for range maxGuesses {
		brought = closed.follow(effects, predicting)
		changed := false
		for _, i := range open {
			s := &closed.sites[i]
			if targets := union(s.targets, d.callables(brought[i].tokens)); len(s.targets) < len(targets) && len(targets) <= maxLikely {
				s.targets, changed = targets, true
			}
		}
		if !changed {
			break
		}
		effects = closed.analyzer()
	}
	return brought
}

func (d *devirtualizer) callables(tokens []uint64) []uint64 {
	return slices.DeleteFunc(slices.Clone(tokens), func(xt uint64) bool { return !d.callable[d.program.ObjectAt(xt)] })
}

// worthTesting returns those of a site's likely tokens that it is to test for. A table of
// jumps costs as much as the general call, so it pays only if the targets can be inlined.
func (d *devirtualizer) worthTesting(tokens []uint64, direct directCalls) (likely []uint64) {
	brief := true
	for _, xt := range tokens {
		token := d.program.ObjectAt(xt)
		w := token.Word
		if w == nil && d.callable[token] {
			w = d.program.Field(token, ir.TokenAction).Token().Word
		}
		switch {
		case w == nil, direct.effects.Of(w).NoReturn:
		case !direct.allows(w):
			return nil
		default:
			likely = append(likely, xt)
			brief = brief && len(w.Code) <= maxBrief && !direct.effects.Of(w).Varies
		}
	}
	if len(likely) > maxLikely || len(likely) > maxCompared && !brief {
		return nil
	}
	return likely
}

// directCalls tells which words do the same when they are called as when their tokens are executed.
type directCalls struct {
	effects *effect.Analyzer
	known   map[*ir.Word]bool
}

// allows reports whether nothing that w calls works on a return address. Such a word must be copied into
// its callers, which it could not be if a new call made it recursive; and a misuse would become a build error.
func (c directCalls) allows(w *ir.Word) bool {
	unknownCallees := func(w *ir.Word) (callees []*ir.Word) {
		for s := range c.effects.Body(w).Steps() {
			if _, known := c.known[s.Callee]; s.Callee != nil && !known {
				callees = append(callees, s.Callee)
			}
		}
		return callees
	}
	graph.SCCs([]*ir.Word{w}, unknownCallees, func(component []*ir.Word) {
		plain := !slices.ContainsFunc(component, c.forbids)
		for _, w := range component {
			c.known[w] = plain
		}
	})
	return w.HasReturnAddress() && c.known[w]
}

func (c directCalls) forbids(w *ir.Word) bool {
	body := c.effects.Body(w)
	for s := range body.Steps() {
		if allowed, known := c.known[s.Callee]; known && !allowed {
			return true
		}
	}
	return usesReturnAddress(body)
}

// usesReturnAddress reports whether body works on its return address, or holds the code of a word that does.
func usesReturnAddress(body *effect.Body) bool {
	for s := range body.Steps() {
		if s.Fault != effect.NoFault || s.Via != nil {
			return true
		}
	}
	return false
}
