package irtext

import (
	"encoding/binary"

	"forthc/ir"
)

// directives has the readers of the lines that describe the program around its functions.
var directives = map[string]func(*parser, *line){
	"entry":      func(p *parser, l *line) { p.setOnce(l, &p.module.Entry, "entry") },
	"uncaught":   func(p *parser, l *line) { p.setOnce(l, &p.module.Uncaught, "uncaught") },
	"map":        (*parser).mapping,
	"object":     (*parser).object,
	"data":       (*parser).data,
	"relocation": (*parser).relocation,
	"token":      (*parser).token,
}

// objectKinds has the name of each ir.ObjectKind.
var objectKinds = [...]string{
	ir.CreatedObject: "created", ir.VariableObject: "variable", ir.ValueObject: "value", ir.DeferObject: "defer", ir.TextObject: "text",
}

func (p *parser) setOnce(l *line, f **ir.Func, directive string) {
	if *f != nil {
		fail(l.pos(), "there is already an `%s` directive", directive)
	}
	*f = p.funcRef(l)
}

// mapping reads "map ADDRESS SIZE".
func (p *parser) mapping(l *line) {
	pos := l.pos()
	r := addressRange(l)
	if r.Addr%mapUnit != 0 || r.Size%mapUnit != 0 || r.Size == 0 {
		fail(pos, "a map must cover whole units of 64 KiB")
	}
	p.memory.maps = append(p.memory.maps, placed[ir.Range]{r, r, pos})
}

// object reads `object ADDRESS SIZE KIND ["NAME"] [body ADDRESS] [escaped] [mark]`.
func (p *parser) object(l *line) {
	pos := l.pos()
	o := ir.Object{Range: addressRange(l)}
	o.Kind, o.Body = ir.ObjectKind(l.choice(objectKinds[:]...)), o.Addr
	if l.atString() {
		o.Name = l.quoted()
	}
	if l.accept("body") {
		o.Body = address(l)
	}
	o.Escaped, o.Mark = l.accept("escaped"), l.accept("mark")
	p.memory.define(o, pos)
}

// relocation reads "relocation ADDRESS BODY", which gives the cell at that address an origin.
func (p *parser) relocation(l *line) {
	pos := l.pos()
	r := ir.Relocation{Addr: address(l), Origin: p.origin(l)}
	p.memory.relocations = append(p.memory.relocations, placed[ir.Relocation]{r, ir.Range{Addr: r.Addr, Size: 8}, pos})
}

// origin reads the address of an object's body. The object may be defined later.
func (p *parser) origin(l *line) *ir.Object {
	pos, body := l.pos(), address(l)
	o := p.memory.bodies.use(bodyAddress(body), pos)
	o.Body = body
	return o
}

// data reads "data ADDRESS ITEM...", where an item is a cell or a string.
func (p *parser) data(l *line) {
	pos := l.pos()
	s := ir.Segment{Addr: address(l)}
	for first := true; first || !l.atEnd(); first = false {
		if l.atString() {
			s.Data = append(s.Data, l.quoted()...)
		} else {
			s.Data = binary.LittleEndian.AppendUint64(s.Data, uint64(l.cell()))
		}
	}
	p.memory.data = append(p.memory.data, placed[ir.Segment]{s, ir.Range{Addr: s.Addr, Size: uint64(len(s.Data))}, pos})
}

// token reads "token ADDRESS [FUNCTION]". One with no function is a closure.
func (p *parser) token(l *line) {
	pos := l.pos()
	addr := address(l)
	t := ir.Object{Kind: ir.TokenObject, Range: ir.Range{Addr: addr, Size: ir.TokenSize}, Body: addr}
	if t.Addr%ir.TokenSize != 0 {
		fail(pos, "a token's address must be a multiple of %d", ir.TokenSize)
	}
	if l.rest != "" { // a backslash here is a name
		p.module.Tokens[t.Addr] = p.funcRef(l)
	}
	p.memory.define(t, pos)
}

func address(l *line) uint64 {
	pos := l.pos()
	addr := l.cell()
	if addr < ir.TokenBase || addr >= ir.HeapEnd {
		fail(pos, "an address must be from $%x to below $%x", ir.TokenBase, ir.HeapEnd)
	}
	return uint64(addr)
}

func addressRange(l *line) ir.Range {
	addr := address(l)
	return ir.Range{Addr: addr, Size: uint64(l.number("this size", 0, int64(ir.HeapEnd-addr)))}
}
