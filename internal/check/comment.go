package check

import (
	"fmt"

	"forthc/internal/diag"
	"forthc/internal/effect"
	"forthc/ir"
)

// comment compares w's effect with its comment. That of an immediate word is
// let be, since it is as often about the code that the word compiles.
func (c *checker) comment(w *ir.Word, p *promise) diag.List {
	s := c.effects.Summary(w)
	if w.Immediate || s.NoReturn || s.Effect().Varies {
		return nil
	}
	data, float := s.Stacks[ir.Cell], s.Stacks[ir.Float]
	fault := p.fault(data, float)
	if fault != "" && w.Does { // the comment may leave out the address of the body
		data.In, data.Sure, data.Out = max(data.In-1, 0), max(data.Sure-1, 0), data.Out+1-min(data.In, 1)
		fault = p.fault(data, float)
	}
	if fault == "" {
		return nil
	}
	m := warn(w.CommentPos, "%s %s", w.Name, fault)
	if !m.Pos.IsValid() {
		m.Pos = w.Pos
	}
	m.Hint = "its effect is " + picture(s)
	return diag.List{m}
}

// fault says how a word's effect breaks p, or returns "" if some reading of p fits.
func (p *promise) fault(data, float effect.Change) string {
	cells, floats := p.stacks[ir.Cell], p.stacks[ir.Float]
	both := effect.Change{In: data.In + float.In, Out: data.Out + float.Out, Sure: data.Sure + float.Sure}
	switch {
	case cells != nil && floats != nil:
		if fault := cells.fault(data, ir.Cell); fault != "" {
			return fault
		}
		return floats.fault(float, ir.Float)
	case floats != nil && floats.fault(both, ir.Float) != "":
		return floats.fault(float, ir.Float)
	case cells == nil, cells.fault(both, ir.Cell) == "":
		return ""
	case float.In+float.Out > 0 && (cells.in.floats || cells.out.floats):
		return cells.fault(both, ir.Cell)
	}
	return cells.fault(data, ir.Cell)
}

func (c *claim) fault(change effect.Change, class ir.Class) string {
	excess := c.net().miss(change.Out - change.In)
	switch {
	case c.open() || excess != 0 && (c.in.choice || c.out.choice):
		return ""
	case change.Sure > c.in.count.most:
		return fmt.Sprintf("takes %s, which is more than its comment says", amount(change.Sure, nouns[class]))
	case excess != 0:
		return fmt.Sprintf("leaves %s than its comment says", difference(excess, nouns[class]))
	}
	return ""
}
