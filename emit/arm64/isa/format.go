package isa

import (
	"math"
	"slices"
	"strconv"
)

// String returns in as GNU-as text.
func (in Instr) String() string {
	var room [48]byte
	in = in.alias()
	info := &Opcodes[in.Op]
	text := append(room[:0], info.name...)
	if in.Op == Bcond {
		text = append(text, condNames[in.Cond]...)
	}
	separator := "\t"
	for _, letter := range []byte(info.form) {
		text = in.appendOperand(append(text, separator...), letter)
		separator = ", "
	}
	return string(text)
}

// alias returns in under the name that an assembly programmer would give it.
func (in Instr) alias() Instr {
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
	return in
}

func (in *Instr) appendOperand(text []byte, letter byte) []byte {
	switch letter {
	case 'o':
		return in.appendSecond(text)
	case 'm':
		return in.AppendMemory(text)
	case 'i':
		return appendImmediate(text, in.Imm)
	case 'n':
		return strconv.AppendInt(text, in.Imm, 10)
	case 'w':
		return appendImmediate(text, int64(in.Width))
	case 'f':
		return appendImmediate(text, int64(in.NZCV))
	case 'k': // 16 bits and their place
		text = strconv.AppendInt(append(text, "#0x"...), in.Imm, 16)
		return appendImmediate(append(text, ", lsl "...), int64(in.ShiftBy))
	case 'r': // the float whose bits are imm
		return appendFloat(text, math.Float64frombits(uint64(in.Imm)))
	case 'z': // b, or else a float zero
		if in.B == NoReg {
			return appendFloat(text, 0)
		}
		return in.B.AppendName(text, false)
	case 'v', 'u': // d or a, as eight bytes
		r := map[byte]Reg{'v': in.D, 'u': in.A}[letter]
		return append(strconv.AppendInt(append(text, 'v'), int64(r-D0), 10), ".8b"...)
	case 'y': // the low byte of d
		return strconv.AppendInt(append(text, 'b'), int64(in.D-D0), 10)
	case '?':
		return append(text, condNames[in.Cond]...)
	case 'l': // the symbol's offset in its page
		return append(append(text, ":lo12:"...), in.Symbol...)
	case 's':
		return append(text, in.Symbol...)
	}
	return [...]Reg{in.A, in.B, in.C, in.D, in.E}[(letter|' ')-'a'].AppendName(text, letter < 'a' || in.Narrow)
}

func (in *Instr) appendSecond(text []byte) []byte {
	if in.B == NoReg {
		return appendImmediate(text, in.Imm)
	}
	text = in.B.AppendName(text, in.Shift >= UXTB || in.Narrow)
	if in.Shift >= UXTB || in.ShiftBy != 0 {
		text = append(append(text, ", "...), shiftNames[in.Shift]...)
	}
	if in.ShiftBy != 0 {
		text = appendImmediate(append(text, ' '), int64(in.ShiftBy))
	}
	return text
}

func (in *Instr) AppendMemory(text []byte) []byte {
	text = in.A.AppendName(append(text, '['), false)
	switch {
	case in.Mode == PostIndex:
		return appendImmediate(append(text, "], "...), in.Imm)
	case in.Mode == PreIndex:
		return append(appendImmediate(append(text, ", "...), in.Imm), "]!"...)
	case in.Symbol != "":
		text = in.appendOperand(append(text, ", "...), 'l')
	case in.IsIndexed():
		text = in.appendSecond(append(text, ", "...))
	case in.Imm != 0:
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
