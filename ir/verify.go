package ir

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Verify checks every Func of m, and that m holds all those that it refers to.
func (m *Module) Verify() error {
	held := make(map[*Func]bool, len(m.Funcs))
	for _, f := range m.Funcs {
		held[f] = true
	}
	if !held[m.Entry] || !held[m.Uncaught] && m.Program.Part.Kind.ReportsUncaught() {
		return errors.New("the module lacks its entry or its handler of uncaught throws")
	}
	for _, f := range m.Exports {
		if !held[f] {
			return fmt.Errorf("the module lacks %s, which another part calls", f.Word.Name)
		}
	}
	for _, t := range m.Program.Tokens {
		if f := m.Tokens[t.Addr]; f != nil && !held[f] {
			return fmt.Errorf("the module lacks %s, which has a token", f.Word.Name)
		}
	}
	for _, f := range m.Funcs {
		if err := f.verify(held); err != nil {
			return err
		}
	}
	return nil
}

// Verify checks that f keeps the rules of SSA form: operands and edges have the
// right number and classes, and each value is defined before all of its uses.
// Blocks that cannot be reached are let be.
func (f *Func) Verify() error { return f.verify(nil) }

type verifier struct {
	f      *Func
	module map[*Func]bool // nil if any callee will do
	blocks []*Block       // by ID
	defs   []definition   // by the ID of the value
	tree   *dominance
}

type definition struct {
	value *Value
	block *Block
	index int
}

func (f *Func) verify(module map[*Func]bool) error {
	c := &verifier{f: f, module: module, blocks: make([]*Block, f.blocks), defs: make([]definition, f.values)}
	for _, check := range []func() error{c.signature, c.definitions, c.edges, c.uses} {
		if err := check(); err != nil {
			return fmt.Errorf("%s: %w", f.Word.Name, err)
		}
	}
	return nil
}

// letters returns the classes of values as the table of operations writes them.
func letters(values ...*Value) string {
	s := make([]byte, len(values))
	for i, v := range values {
		s[i] = '?'
		if v != nil {
			s[i] = "xr-"[v.Class]
		}
	}
	return string(s)
}

func (e Effect) operands() string { return strings.Repeat("x", e.In) + strings.Repeat("r", e.FIn) }

func (e Effect) results() string { return strings.Repeat("x", e.Out) + strings.Repeat("r", e.FOut) }

func (c *verifier) signature() error {
	sig := c.f.Sig
	if max(sig.In, sig.Out, sig.FIn, sig.FOut) > MaxRegisterItems {
		return fmt.Errorf("%s has too many items in registers", sig)
	}
	if len(c.f.Blocks) > 0 && letters(c.f.Blocks[0].Params...) != sig.operands() {
		return fmt.Errorf("the entry's parameters do not match %s", sig)
	}
	return nil
}

func (c *verifier) definitions() error {
	for _, b := range c.f.Blocks {
		if b.ID >= len(c.blocks) || c.blocks[b.ID] != nil {
			return fmt.Errorf("%s is listed twice, or is another word's", b)
		}
		c.blocks[b.ID] = b
		for i, v := range slices.Concat(b.Params, b.Values) {
			if v.ID >= len(c.defs) || c.defs[v.ID].value != nil {
				return fmt.Errorf("%s: %s is defined twice, or is another word's", b, v)
			}
			if (v.Op == Param) != (i < len(b.Params)) {
				return fmt.Errorf("%s: %s is in the wrong list", b, v.Definition())
			}
			c.defs[v.ID] = definition{v, b, i - len(b.Params)}
		}
	}
	return nil
}

func (c *verifier) edges() error {
	for _, b := range c.f.Blocks {
		if !c.endsWell(b) {
			return fmt.Errorf("%s: malformed ending: %s", b, b.ending())
		}
		for _, e := range b.Succs {
			if e.To == nil || e.To.ID >= len(c.blocks) || c.blocks[e.To.ID] != e.To || e.To == c.f.Blocks[0] {
				return fmt.Errorf("%s jumps to %s, which is the entry or is not listed", b, e.To)
			}
			if letters(e.Args...) != letters(e.To.Params...) {
				return fmt.Errorf("%s passes (%s) to %s(%s)", b, names(e.Args), e.To, names(e.To.Params))
			}
		}
	}
	return nil
}

func (c *verifier) endsWell(b *Block) bool {
	switch n := len(b.Succs); b.Kind {
	case Goto:
		return n == 1
	case If:
		return n == 2 && letters(b.Control) == "x"
	case Switch:
		return n >= 1 && letters(b.Control) == "x"
	case Return:
		return n == 0 && letters(b.Results...) == c.f.Sig.results()
	default:
		return n == 0
	}
}

func (c *verifier) uses() error {
	if len(c.f.Blocks) == 0 {
		return nil
	}
	c.tree = newDominance(c.f)
	for _, b := range c.tree.order {
		for i, v := range b.Values {
			if err := errors.Join(c.available(v.Args, b, i), c.operation(b, i)); err != nil {
				return fmt.Errorf("%s: %s: %w", b, v.Definition(), err)
			}
		}
		used := slices.Clone(b.Results)
		if b.Kind == If || b.Kind == Switch {
			used = append(used, b.Control)
		}
		for _, e := range b.Succs {
			used = append(used, e.Args...)
		}
		if err := c.available(used, b, len(b.Values)); err != nil {
			return fmt.Errorf("%s: %s: %w", b, b.ending(), err)
		}
	}
	return nil
}

func (c *verifier) available(values []*Value, b *Block, index int) error {
	for _, v := range values {
		if v == nil || v.ID >= len(c.defs) || c.defs[v.ID].value != v {
			return fmt.Errorf("%s is in no block", v)
		}
		if def := c.defs[v.ID]; !c.tree.dominates(def.block, b) || def.block == b && def.index >= index {
			return fmt.Errorf("%s is not defined on every path to here", v)
		}
	}
	return nil
}

func (c *verifier) operation(b *Block, i int) error {
	v := b.Values[i]
	switch {
	case !v.Op.InSSA():
		return errors.New("not an operation of SSA")
	case v.Site == nil:
		return errors.New("no source position")
	case v.Op == Call && (v.Callee == nil || c.module != nil && !c.module[v.Callee]):
		return errors.New("the callee is not in the module")
	case (v.Op == Addr) != (v.Origin != nil):
		return errors.New("an addr, and nothing else, has an origin")
	case v.Op == SlotAddr && uint64(v.Const) >= uint64(len(c.f.Slots)):
		return errors.New("no such slot")
	case v.Op == Result:
		return resultFollowsCall(b, i)
	}
	if in, out := v.classes(); letters(v.Args...) != in || letters(v) != out {
		return fmt.Errorf("want ( %s -- %s ), have ( %s -- %s )", in, out, letters(v.Args...), letters(v))
	}
	return nil
}

// classes returns the letters that v's operands and its result should have.
func (v *Value) classes() (in, out string) {
	item := "xr"[v.Stack.Class():][:1]
	switch info := v.Op.Info(); {
	case v.Op == Call:
		return v.Callee.Sig.operands(), "-"
	case v.Op == Select:
		return "x" + letters(v, v), letters(v)
	case v.Op == StackLoad:
		return "", item
	case v.Op == StackStore:
		return item, "-"
	case info.Out == "":
		return info.In, "-"
	default:
		return info.In, info.Out
	}
}

func resultFollowsCall(b *Block, i int) error {
	v := b.Values[i]
	for i > 0 && b.Values[i].Op == Result {
		i--
	}
	call := b.Values[i]
	if call.Op != Call || len(v.Args) != 1 || v.Args[0] != call {
		return errors.New("does not directly follow its call")
	}
	if results := call.Callee.Sig.results(); uint64(v.Const) >= uint64(len(results)) || results[v.Const] != letters(v)[0] {
		return fmt.Errorf("is not a result of %s", call.Callee.Sig)
	}
	return nil
}
