// Package check finds likely mistakes in a program that compiles.
//
// A Program goes in, and warnings about its own definitions come out. Each
// rests on an effect that package effect has inferred. Comments are free text,
// so each is given every reading that it could have, and a word is reported only
// if none of them fits. A mistake is reported once, and not again in the callers.
package check

import (
	"fmt"
	"io"
	"slices"

	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/internal/source"
	"forthc/ir"
)

type checker struct {
	effects  *effect.Analyzer
	promises map[string]*promise // by the text of the comment
	suspect  map[source.Pos]bool // the word defined there, or a copy, has not the effect that its author meant
}

// Program returns the warnings about p's own definitions, in their order. A
// misuse of the return stack in code that can run is not among them: that is an
// error, which lowering reports.
func Program(p *ir.Program) diag.List { return Words(p, p.Defined) }

// Words returns the warnings about some words of p.
func Words(p *ir.Program, words []*ir.Word) diag.List {
	c := &checker{effects: effect.AsWritten(p), promises: map[string]*promise{}, suspect: map[source.Pos]bool{}}
	for _, w := range effect.NamedRoots(p) {
		c.effects.Summary(w)
	}
	running := len(c.effects.Order())
	found := make(map[*ir.Word]diag.List, len(words))
	for _, w := range words {
		c.effects.Summary(w)
		found[w] = nil
	}
	for i, w := range c.effects.Order() {
		body := c.effects.Body(w)
		if _, wanted := found[w]; wanted && body != nil && !w.Startup {
			found[w] = c.word(body, i < running)
		}
	}
	var warnings diag.List
	for _, w := range words {
		warnings = append(warnings, found[w]...)
	}
	return warnings
}

// word checks a word whose callees have been checked.
func (c *checker) word(body *effect.Body, runs bool) diag.List {
	w := body.Word
	if body.Carries {
		return nil
	}
	misled := false
	for s := range body.Steps() {
		misled = misled || s.Callee != nil && c.suspect[s.Callee.Pos]
	}
	promised := c.promise(w)
	warnings := returnStack(body, promised, runs)
	if !misled && len(warnings) == 0 && !body.Leaves && !w.Macro && w.Promised == nil {
		if warnings = c.paths(body, promised); len(warnings) == 0 {
			warnings = c.comment(w, promised)
		}
	}
	if misled || len(warnings) > 0 {
		c.suspect[w.Pos] = true
	}
	return slices.Concat(warnings, unsetResults(w))
}

// Effects lists p's own definitions, each with its position and its inferred effect.
func Effects(out io.Writer, p *ir.Program) error {
	effects := effect.AsWritten(p)
	for _, w := range p.Defined {
		if _, err := fmt.Fprintf(out, "%s: %s %s\n", w.Pos, w.Name, picture(effects.Summary(w))); err != nil {
			return err
		}
	}
	return nil
}

func warn(pos source.Pos, format string, args ...any) *diag.Message {
	m := diag.Errorf(pos, format, args...)
	m.Severity = diag.Warning
	return m
}
