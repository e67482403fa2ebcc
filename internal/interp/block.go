package interp

import (
	"slices"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
)

// results is the outs of a block that may be pushed at every exit.
type results struct {
	outs   []*local
	fresh  []*local // those that are not arguments or values
	always bool     // else they are a comment unless the body names a fresh one
}

// localsBlock compiles the block that opener has begun.
func (in *Interp) localsBlock(opener string) {
	d := in.definition()
	text, place := in.rest()
	block, end, err := parser.Locals(opener, text)
	in.checkForm(err, place)
	if block.HasOuts && d.atStart() {
		d.addComment(opener+" "+string(text[:end]), in.pos)
	}
	if opener == "{" && d.form == undecided {
		if d.form = plainForm; !d.quotation && in.find([]byte("}")) == nil && parser.EndsWithBrace(text[end:]) {
			d.form = slotForm
		}
	}
	in.advance(end)

	slots := opener == "{" && d.form == slotForm
	args := in.declareAll(block.Args, place, false)
	vals := in.declareAll(block.Vals, place, slots)
	for _, l := range slices.Concat(args, vals) {
		in.slot(l)
	}
	atStart := len(d.code) == 0
	if opener != "locals|" {
		slices.Reverse(args)
	}
	for _, l := range args {
		in.setLocal(l)
	}
	for _, l := range vals {
		in.zeroLocal(l)
	}
	if slots || opener == "<:" {
		in.declareResults(block.Outs, place, slices.Concat(args, vals), slots, atStart)
		return
	}
	for _, out := range block.Outs {
		if d.comments == nil {
			d.comments = map[string]source.Pos{}
		}
		d.comments[string(in.fold([]byte(out.Name)))] = place(out.Offset)
	}
}

func (in *Interp) declareAll(names []parser.Local, place func(int) source.Pos, slots bool) []*local {
	declared := make([]*local, len(names))
	for i, name := range names {
		t, size := localTypes[name.Type], 0
		if t.parts == 0 {
			size = in.bufferSize(name.Size, place(name.SizeOffset))
		}
		t.address = t.address || slots
		declared[i] = in.declare(name.Name, place(name.Offset), t)
		declared[i].size = size
	}
	return declared
}

// bufferSize interprets the text between a buffer's brackets.
func (in *Interp) bufferSize(text string, pos source.Pos) int {
	src := &input{line: []byte(text), start: noOffset, at: pos}
	if in.input.start != noOffset {
		src.start = pos.Offset
	}
	data, compiling := &in.Machine.Data, in.compiling()
	depth := data.Len()
	in.setCompiling(false)
	in.read(src, in.interpretLine)
	in.setCompiling(compiling)
	if data.Doubt(1) == eval.Known && data.Len() != depth+1 {
		in.fail(throwArgument, pos, "the size of a buffer must be one number")
	}
	size := in.pop()
	if size > MaxLocalsSize {
		in.fail(throwTooManyLocals, pos, "a buffer may have from 0 bytes to %d MiB, not %d bytes", MaxLocalsSize>>20, int64(size))
	}
	return int(size)
}

func (in *Interp) declareResults(outs []parser.Local, place func(int) source.Pos, own []*local, slots, atStart bool) {
	r := results{always: slots}
	for _, out := range outs {
		key := string(in.fold([]byte(out.Name)))
		i := slices.IndexFunc(own, func(l *local) bool { return l.name == key })
		if i < 0 {
			t := localTypes[out.Type]
			if t.parts == 0 {
				t = localTypes["W:"]
			}
			t.address = t.address || slots
			l := in.declare(out.Name, place(out.Offset), t)
			i, own, r.fresh = len(own), append(own, l), append(r.fresh, l)
		} else if own[i].parts == 0 {
			in.fail(throwArgument, place(out.Offset), "the buffer %s cannot be a result, since it ends with its definition", quote(out.Name))
		}
		own[i].zeroAtEntry = own[i].zeroAtEntry || !atStart
		r.outs = append(r.outs, own[i])
	}
	in.def.results = append(in.def.results, r)
}

// finishLocals adds to d's code what could not be known until its end:
// the zeros that locals start with, and the results at each exit.
func (in *Interp) finishLocals(d *definition) {
	outs := in.pushedResults(d)
	if len(outs) == 0 && !slices.ContainsFunc(d.all, func(l *local) bool { return l.zeroAtEntry }) {
		return
	}
	body, pos := d.code, in.pos
	d.code = make([]ir.Instr, 0, len(body)+4*len(outs))
	for _, l := range d.all {
		if in.pos = l.pos; l.zeroAtEntry && (l.index != unallocated || slices.Contains(outs, l)) {
			in.zeroLocal(l)
		}
	}
	for _, c := range body {
		if in.pos = c.Pos; c.Op == ir.Exit {
			for _, l := range outs {
				in.getLocal(l)
			}
		}
		d.code = append(d.code, c)
	}
	in.pos = pos
}

// pushedResults returns the locals that d leaves on the stacks.
func (in *Interp) pushedResults(d *definition) (outs []*local) {
	for _, r := range d.results {
		if !r.always && !slices.ContainsFunc(r.fresh, func(l *local) bool { return l.index != unallocated }) {
			continue
		}
		for _, l := range r.fresh {
			if l.zeroAtEntry = true; l.read.IsValid() && !l.set.IsValid() && !l.address {
				in.failResultNotSet(l)
			}
			first := in.slot(l)
			d.word.Locals[first].Result = true
		}
		outs = append(outs, r.outs...)
	}
	return outs
}
