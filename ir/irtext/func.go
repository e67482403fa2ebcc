package irtext

import (
	"slices"

	"forthc/internal/graph"
	"forthc/ir"
)

// attribute is a flag of a word that the optimizer or the code generator reads. It follows a function's effect.
type attribute struct {
	name string
	flag *bool
}

func attributes(w *ir.Word) []attribute {
	return []attribute{{"noinline", &w.NoInline}, {"library", &w.Library}, {"internal", &w.Internal}, {"startup", &w.Startup}}
}

// function reads a function, whose body is blocks, a kernel, or the assembly of a CODE word.
func (p *parser) function(header *line, body []*line) {
	header.expect("func")
	pos := header.pos()
	key := header.label()
	f := p.funcs.define(key, pos)
	f.Word = &ir.Word{ID: len(p.module.Funcs), Name: key.name, Pos: pos}
	f.Sig = effect(header)
	flags := append(attributes(f.Word), attribute{"varies", &f.Sig.Varies}, attribute{"noreturn", &f.Sig.NoReturn})
	for !header.atEnd() {
		i := slices.IndexFunc(flags, func(a attribute) bool { return header.accept(a.name) })
		if i < 0 {
			header.expected("an attribute")
		}
		*flags[i].flag = true
	}
	p.module.Funcs = append(p.module.Funcs, f)

	switch {
	case len(body) == 0, body[0].peek() == "asm":
		codeWord(f, body)
	case body[0].atNumber():
		kernel(f, body)
	default:
		// IDs index tables, so a short text may not ask for a huge one.
		const spareIDs = 10000
		r := &funcParser{parser: p, f: f, maxID: spareIDs + body[len(body)-1].stop - header.stop}
		r.body(body)
	}
}

func effect(l *line) (e ir.Effect) {
	counts := func() (in, out int) {
		in = l.number("a count of items", 0, ir.MaxRegisterItems)
		l.expect("--")
		out = l.number("a count of items", 0, ir.MaxRegisterItems)
		l.expect(")")
		return in, out
	}
	l.expect("(")
	if e.In, e.Out = counts(); l.accept("(") {
		l.expect("F", ":")
		e.FIn, e.FOut = counts()
	}
	return e
}

func codeWord(f *ir.Func, body []*line) {
	if f.Sig != (ir.Effect{Varies: true}) {
		fail(f.Word.Pos, "a function with no blocks is a CODE word, whose effect must be ( 0 -- 0 ) varies")
	}
	f.Word.Asm = []ir.AsmLine{}
	for _, l := range body {
		l.expect("asm")
		f.Word.Asm = append(f.Word.Asm, ir.AsmLine{Pos: l.pos(), Text: l.remainder()})
	}
}

// funcParser reads the slots and the blocks of a function. They keep the IDs that the text gives them.
type funcParser struct {
	*parser
	f        *ir.Func
	maxID    int
	blocks   scope[blockName, ir.Block]
	values   scope[valueName, ir.Value]
	literals []*ir.Value // for the numbers that stand as operands
}

func (p *funcParser) body(lines []*line) {
	var open *ir.Block // the block that has no terminator yet
	for _, l := range lines {
		switch {
		case open == nil && len(p.f.Blocks) == 0 && l.accept("slot"):
			p.slot(l)
		case open == nil:
			open = p.blockHeader(l)
		case l.atNumbered("b"):
			fail(l.pos(), "%s has no terminator", open)
		case p.terminator(l, open):
			open = nil
		default:
			open.Values = append(open.Values, p.value(l))
		}
		l.end()
	}
	if last := lines[len(lines)-1]; open != nil {
		fail(last.pos(), "%s has no terminator", open)
	} else if len(p.f.Blocks) == 0 {
		last.expected("a block")
	}
	p.blocks.checkDefined("block")
	p.values.checkDefined("value")
	p.checkReachable()
	p.f.Blocks[0].Values = append(p.literals, p.f.Blocks[0].Values...)
	p.reserveIDs()
}

func (p *funcParser) slot(l *line) {
	const maxBytes = 1 << 48
	n := int64(len(p.f.Slots))
	l.number("the number of this slot", n, n)
	l.expect(":")
	slot, end := ir.Slot{Size: l.number("a slot's size", 1, maxBytes)}, 0
	l.expect("bytes", "at")
	if n > 0 {
		end = p.f.Slots[n-1].Offset + p.f.Slots[n-1].Size
	}
	slot.Offset = l.number("this slot's offset", int64(end), maxBytes)
	if slot.Local = local(l); slot.Local != nil {
		slot.Local.Size = slot.Size
	}
	p.f.Slots = append(p.f.Slots, slot)
}

// local reads the comment that ends the line of a slot or a value, which names its local.
func local(l *line) *ir.Local {
	pos := l.pos()
	if name := l.end(); name != "" {
		return &ir.Local{Name: name, Pos: pos}
	}
	return nil
}

func (p *funcParser) site(l *line) *ir.Site { return &ir.Site{Pos: l.pos(), Word: p.f.Word} }

type blockName int

func (n blockName) String() string { return (&ir.Block{ID: int(n)}).String() }

func (p *funcParser) blockName(l *line) blockName {
	_, id := l.numbered("a block", "b", p.maxID)
	return blockName(id)
}

func (p *funcParser) blockHeader(l *line) *ir.Block {
	pos := l.pos()
	name := p.blockName(l)
	b := p.blocks.define(name, pos)
	b.ID = int(name)
	if l.accept("(") {
		b.Params = list(l, func(l *line) *ir.Value {
			v := p.defineValue(l)
			v.Op = ir.Param
			return v
		})
		l.expect(")")
	}
	l.expect(":")
	b.Cold = l.accept("cold")
	p.f.Blocks = append(p.f.Blocks, b)
	return b
}

// terminator reports whether l ends b, and reads it if so.
func (p *funcParser) terminator(l *line, b *ir.Block) bool {
	site := p.site(l)
	switch {
	case l.accept("goto"):
		b.Kind, b.Succs = ir.Goto, []ir.Edge{p.edge(l)}
	case l.accept("if"):
		b.Kind, b.Control = ir.If, p.operand(l)
		for _, keyword := range [...]string{"then", "else"} {
			l.expect(keyword)
			b.Succs = append(b.Succs, p.edge(l))
		}
	case l.accept("switch"):
		b.Kind, b.Control = ir.Switch, p.operand(l)
		for l.expect("to"); len(b.Succs) == 0 || !l.atEnd(); {
			b.Succs = append(b.Succs, p.edge(l))
		}
	case l.accept("return"):
		b.Kind, b.Results = ir.Return, p.operands(l)
	case l.accept("stop"):
		b.Kind = ir.Stop
	default:
		return false
	}
	b.Site = site
	return true
}

func (p *funcParser) edge(l *line) ir.Edge {
	pos := l.pos()
	e := ir.Edge{To: p.blocks.use(p.blockName(l), pos)}
	if l.accept("(") {
		e.Args = list(l, p.operand)
		l.expect(")")
	}
	return e
}

// list reads one or more values, with commas between them.
func list(l *line, item func(*line) *ir.Value) []*ir.Value {
	values := []*ir.Value{item(l)}
	for l.accept(",") {
		values = append(values, item(l))
	}
	return values
}

// checkReachable rejects the blocks that the verifier would not look at.
func (p *funcParser) checkReachable() {
	reached := map[*ir.Block]bool{}
	graph.Flood([]*ir.Block{p.f.Blocks[0]}, func(b *ir.Block, reach func(*ir.Block)) {
		if !reached[b] {
			reached[b] = true
			for _, e := range b.Succs {
				reach(e.To)
			}
		}
	})
	for _, b := range p.f.Blocks {
		if !reached[b] {
			fail(p.blocks.symbols[blockName(b.ID)].def, "%s cannot be reached", b)
		}
	}
}

// reserveIDs gives the unnamed values the lowest IDs that are free, and makes the function count all IDs as taken.
func (p *funcParser) reserveIDs() {
	f, blocks := p.f, p.f.Blocks
	taken := map[int]bool{}
	for _, name := range p.values.names {
		if taken[name.id] {
			fail(p.values.symbols[name].def, "%v has the number of another value", name)
		}
		taken[name.id] = true
	}
	free := 0
	for _, b := range blocks {
		for f.NumBlocks() <= b.ID {
			f.NewBlock()
		}
		for _, v := range slices.Concat(b.Params, b.Values) {
			for v.ID == unnamed {
				if !taken[free] {
					v.ID = free
				}
				free++
			}
			for f.NumValues() <= v.ID {
				f.NewValue(ir.Invalid, ir.Void, nil)
			}
		}
	}
	f.Blocks = slices.Clip(blocks)
}
