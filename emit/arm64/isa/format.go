package isa

import (
	"math"
	"slices"
	"strconv"
)

// form is the operands of an instruction, in the order that they are written.
type form []operand

// operand says which fields of an Instr make up an operand, and how it is written.
type operand uint8

const (
	ra operand = iota // register A, or its low half if Narrow
	rb                // B
	rc                // C
	rd                // D
	re                // E
	wa                // the low half of A
	wc                // of C
	wd                // of D

	second   // B with its shift, or else Imm
	rbOrZero // B, or else a float zero
	memory   // [A], with B, Imm or the symbol's offset in its page
	imm      // #Imm
	bareImm  // Imm
	floatImm // the float whose bits are Imm
	quarter  // 16 bits of Imm, and their place
	width    // #Width
	nzcv     // #NZCV
	cond     // Cond
	symbol   // Symbol
	lo12     // the symbol's offset in its page

	va           // A in Lanes: v1.4s
	vb           // B
	vd           // D
	wideD        // D in lanes twice as wide: v1.2d
	laneA        // lane Imm of A: v1.s[2]
	laneD        // of D
	scalarD      // the lowest lane of D: s1
	laneSizedA   // as much of the cell A as fills a lane: w1 or x1
	qb           // the whole of B: q1
	qc           // of C
	qd           // of D
	qe           // of E
	vectorMemory // memory, with its offset even if that is 0
)

// String returns in as GNU-as text.
func (in Instr) String() string { return string(in.Append(nil)) }

// Append appends in as GNU-as text.
func (in Instr) Append(text []byte) []byte {
	in.useAlias()
	info := &opcodes[in.Op]
	text = append(text, info.name...)
	if in.Op == Bcond {
		text = append(text, condNames[in.Cond]...)
	}
	separator := "\t"
	for _, o := range info.form {
		text = in.appendOperand(append(text, separator...), o)
		separator = ", "
	}
	return text
}

// useAlias gives in the name that an assembly programmer would give it.
func (in *Instr) useAlias() {
	switch {
	case in.A != in.B:
	case in.Op == Csinc && in.A == ZR:
		in.Op, in.Cond = Cset, in.Cond.Not()
	case in.Op == Csinv && in.A == ZR:
		in.Op, in.Cond = Csetm, in.Cond.Not()
	case in.Op == Csinc:
		in.Op, in.Cond = Cinc, in.Cond.Not()
	case in.Op == Csneg:
		in.Op, in.Cond = Cneg, in.Cond.Not()
	case in.Op == Extr:
		in.Op = Ror
	}
}

func (in *Instr) appendOperand(text []byte, o operand) []byte {
	switch o {
	case ra, rb, rc, rd, re:
		return in.register(o).appendName(text, in.Narrow)
	case wa, wc, wd:
		return in.register(o).appendName(text, true)
	case second:
		return in.appendSecond(text)
	case rbOrZero:
		if in.B == NoReg {
			return appendFloat(text, 0)
		}
		return in.B.appendName(text, false)
	case memory, vectorMemory:
		return in.appendMemory(text, o == vectorMemory)
	case imm:
		return appendImmediate(text, in.Imm)
	case bareImm:
		return strconv.AppendInt(text, in.Imm, 10)
	case floatImm:
		return appendFloat(text, math.Float64frombits(uint64(in.Imm)))
	case quarter:
		text = strconv.AppendInt(append(text, "#0x"...), in.Imm, 16)
		return appendImmediate(append(text, ", lsl "...), int64(in.ShiftBy))
	case width:
		return appendImmediate(text, int64(in.Width))
	case nzcv:
		return appendImmediate(text, int64(in.NZCV))
	case cond:
		return append(text, condNames[in.Cond]...)
	case symbol:
		return append(text, in.Symbol...)
	case lo12:
		return append(append(text, ":lo12:"...), in.Symbol...)
	}
	return in.appendVector(text, o)
}

func (in *Instr) appendVector(text []byte, o operand) []byte {
	r, lanes := in.register(o), arrangements[in.Lanes]
	name := func(letter byte) []byte { return strconv.AppendInt(append(text, letter), int64(r-D0), 10) }
	switch o {
	case va, vb, vd:
		return append(append(name('v'), '.'), lanes.name...)
	case wideD:
		return append(append(name('v'), '.'), arrangements[in.Lanes.Widened()].name...)
	case laneA, laneD:
		return append(strconv.AppendInt(append(name('v'), '.', lanes.lane, '['), in.Imm, 10), ']')
	case scalarD:
		return name(lanes.lane)
	case laneSizedA:
		return r.appendName(text, in.Lanes != D2)
	}
	return name('q')
}

// register returns the register that an operand shows.
func (in *Instr) register(o operand) Reg {
	switch o {
	case ra, wa, va, laneA, laneSizedA:
		return in.A
	case rb, vb, qb:
		return in.B
	case rc, wc, qc:
		return in.C
	case rd, wd, vd, wideD, laneD, scalarD, qd:
		return in.D
	case re, qe:
		return in.E
	}
	panic("operand " + strconv.Itoa(int(o)) + " has no spelling")
}

func (in *Instr) appendSecond(text []byte) []byte {
	if in.B == NoReg {
		return appendImmediate(text, in.Imm)
	}
	text = in.B.appendName(text, in.Shift >= UXTB || in.Narrow)
	if in.Shift >= UXTB || in.ShiftBy != 0 {
		text = append(append(text, ", "...), shiftNames[in.Shift]...)
	}
	if in.ShiftBy != 0 {
		text = appendImmediate(append(text, ' '), int64(in.ShiftBy))
	}
	return text
}

func (in *Instr) appendMemory(text []byte, showZero bool) []byte {
	text = in.A.appendName(append(text, '['), false)
	switch {
	case in.Mode == PostIndex:
		return appendImmediate(append(text, "], "...), in.Imm)
	case in.Mode == PreIndex:
		return append(appendImmediate(append(text, ", "...), in.Imm), "]!"...)
	case in.Symbol != "":
		text = in.appendOperand(append(text, ", "...), lo12)
	case in.IsIndexed():
		text = in.appendSecond(append(text, ", "...))
	case in.Imm != 0 || showZero:
		text = appendImmediate(append(text, ", "...), in.Imm)
	}
	return append(text, ']')
}

// appendImmediate writes what may be an address or a mask in hexadecimal.
func appendImmediate(text []byte, x int64) []byte {
	if -1<<16 <= x && x < 1<<16-1 {
		return strconv.AppendInt(append(text, '#'), x, 10)
	}
	return strconv.AppendUint(append(text, "#0x"...), uint64(x), 16)
}

func appendFloat(text []byte, x float64) []byte {
	start := len(text)
	text = strconv.AppendFloat(append(text, '#'), x, 'f', -1, 64)
	if !slices.Contains(text[start:], '.') {
		text = append(text, ".0"...)
	}
	return text
}
