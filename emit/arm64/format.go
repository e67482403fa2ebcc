package arm64

import (
	"math"
	"slices"
	"strconv"
)

// String returns in as GNU-as text.
func (in instr) String() string {
	var room [48]byte
	in = in.alias()
	info := &opcodes[in.op]
	text := append(room[:0], info.name...)
	if in.op == opBcond {
		text = append(text, condNames[in.cond]...)
	}
	separator := "\t"
	for _, letter := range []byte(info.form) {
		text = in.appendOperand(append(text, separator...), letter)
		separator = ", "
	}
	return string(text)
}

// alias returns in under the name that an assembly programmer would give it.
func (in instr) alias() instr {
	switch {
	case in.a != in.b:
	case in.op == opCsinc && in.a == zr:
		in.op, in.cond = opCset, in.cond.not()
	case in.op == opCsinv && in.a == zr:
		in.op, in.cond = opCsetm, in.cond.not()
	case in.op == opCsinc:
		in.op, in.cond = opCinc, in.cond.not()
	case in.op == opCsneg:
		in.op, in.cond = opCneg, in.cond.not()
	case in.op == opExtr:
		in.op = opRor
	}
	return in
}

func (in *instr) appendOperand(text []byte, letter byte) []byte {
	switch letter {
	case 'o':
		return in.appendSecond(text)
	case 'm':
		return in.appendMemory(text)
	case 'i':
		return appendImmediate(text, in.imm)
	case 'n':
		return strconv.AppendInt(text, in.imm, 10)
	case 'w':
		return appendImmediate(text, int64(in.width))
	case 'f':
		return appendImmediate(text, int64(in.flags))
	case 'k': // 16 bits and their place
		text = strconv.AppendInt(append(text, "#0x"...), in.imm, 16)
		return appendImmediate(append(text, ", lsl "...), int64(in.amount))
	case 'r': // the float whose bits are imm
		return appendFloat(text, math.Float64frombits(uint64(in.imm)))
	case 'z': // b, or else a float zero
		if in.b == noReg {
			return appendFloat(text, 0)
		}
		return in.b.appendName(text, false)
	case 'v', 'u': // d or a, as eight bytes
		r := map[byte]reg{'v': in.d, 'u': in.a}[letter]
		return append(strconv.AppendInt(append(text, 'v'), int64(r-d0), 10), ".8b"...)
	case 'y': // the low byte of d
		return strconv.AppendInt(append(text, 'b'), int64(in.d-d0), 10)
	case '?':
		return append(text, condNames[in.cond]...)
	case 'l': // the symbol's offset in its page
		return append(append(text, ":lo12:"...), in.symbol...)
	case 's':
		return append(text, in.symbol...)
	}
	return [...]reg{in.a, in.b, in.c, in.d, in.e}[(letter|' ')-'a'].appendName(text, letter < 'a' || in.narrow)
}

func (in *instr) appendSecond(text []byte) []byte {
	if in.b == noReg {
		return appendImmediate(text, in.imm)
	}
	text = in.b.appendName(text, in.shift >= uxtb || in.narrow)
	if in.shift >= uxtb || in.amount != 0 {
		text = append(append(text, ", "...), shiftNames[in.shift]...)
	}
	if in.amount != 0 {
		text = appendImmediate(append(text, ' '), int64(in.amount))
	}
	return text
}

func (in *instr) appendMemory(text []byte) []byte {
	text = in.a.appendName(append(text, '['), false)
	switch {
	case in.mode == postIndex:
		return appendImmediate(append(text, "], "...), in.imm)
	case in.mode == preIndex:
		return append(appendImmediate(append(text, ", "...), in.imm), "]!"...)
	case in.symbol != "":
		text = in.appendOperand(append(text, ", "...), 'l')
	case in.isIndexed():
		text = in.appendSecond(append(text, ", "...))
	case in.imm != 0:
		text = appendImmediate(append(text, ", "...), in.imm)
	}
	return append(text, ']')
}

// isIndexed reports whether a load or a store adds a register to its base.
func (in *instr) isIndexed() bool { return in.b != noReg && !in.op.isPair() }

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
