package gas

import (
	"encoding/binary"
	"strconv"

	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// The data image is what start-up copies into the program's memory. It is cut
// into aligned lines, of which those that are all zeros are left out. A record
// is a run of adjacent lines, or one line and how often it repeats; start.s in
// the runtime has the format.
const (
	lineSize  = 32
	minRepeat = 4 // fewer equal lines do not pay for a record
)

// imageLine is a line of memory.
type imageLine struct {
	addr uint64
	data [lineSize]byte
	code string // the symbol in its first cell, if it starts a token's record
}

// writeImage writes the data image.
func writeImage(out output, p *ir.Program, tokenCode map[uint64]string) {
	out.print("\n// The data image: an address, a count of lines and a stride, then the lines\n\t.p2align 4\nrt.image:\n")
	for lines := imageLines(p, tokenCode); len(lines) > 0; {
		n, stride := repeats(lines, len(lines)), 0
		shown := 1
		if n < minRepeat {
			n, stride = adjacent(lines), lineSize
			shown = n
		}
		out.printf("\t.quad\t%#x\n\t.word\t%d, %d\n", lines[0].addr, n, stride)
		for i := range shown {
			writeImageLine(out, p, &lines[i])
		}
		lines = lines[n:]
	}
	out.print("\t.quad\t0, 0\n")
}

// imageLines returns the lines that are not all zeros, by address.
func imageLines(p *ir.Program, tokenCode map[uint64]string) []imageLine {
	var lines []imageLine
	at := func(addr uint64) *imageLine {
		addr &^= lineSize - 1
		if len(lines) == 0 || lines[len(lines)-1].addr != addr {
			lines = append(lines, imageLine{addr: addr})
		}
		return &lines[len(lines)-1]
	}
	tokens := p.Tokens
	addTokens := func(upTo uint64) {
		for ; len(tokens) > 0 && tokens[0].Addr <= upTo; tokens = tokens[1:] {
			code := tokenCode[tokens[0].Addr]
			if tokens[0].Word == nil {
				code = mir.ClosureSymbol
			}
			at(tokens[0].Addr).code = code
		}
	}
	for _, s := range p.Segments {
		for i, c := range s.Data {
			if addr := s.Addr + uint64(i); c != 0 {
				addTokens(addr)
				at(addr).data[addr%lineSize] = c
			}
		}
	}
	addTokens(^uint64(0))
	return lines
}

// repeats counts, up to limit, the adjacent lines at the start that are alike.
func repeats(lines []imageLine, limit int) int {
	n := 1
	for n < min(limit, len(lines)) && follows(lines, n) && lines[n].data == lines[0].data && lines[n].code == lines[0].code {
		n++
	}
	return n
}

// adjacent counts the lines at the start that come before a gap or a repeat.
func adjacent(lines []imageLine) int {
	n := 1
	for n < len(lines) && follows(lines, n) && repeats(lines[n:], minRepeat) < minRepeat {
		n++
	}
	return n
}

func follows(lines []imageLine, n int) bool { return lines[n].addr == lines[n-1].addr+lineSize }

func writeImageLine(out output, p *ir.Program, in *imageLine) {
	if in.code == "" && isText(in.data[:]) {
		out.print("\t.ascii\t", quoted(string(in.data[:])), "\n")
		return
	}
	text := append(out.AvailableBuffer(), "\t.quad\t"...)
	names := ""
	for i := 0; i < lineSize; i += 8 {
		if i > 0 {
			text = append(text, ", "...)
		}
		switch cell := binary.LittleEndian.Uint64(in.data[i:]); {
		case i == 0 && in.code != "":
			text = append(text, in.code...)
		case cell < 1000:
			text = strconv.AppendUint(text, cell, 10)
		default:
			text = strconv.AppendUint(append(text, "0x"...), cell, 16)
		}
		if o := p.ObjectAt(in.addr + uint64(i)); o != nil && o.Body == in.addr+uint64(i) && o.Kind != ir.TextObject {
			names += " " + plain(o.Name)
		}
	}
	if names != "" {
		text = append(text, "\t//"+names...)
	}
	_, _ = out.Write(append(text, '\n'))
}

// isText reports whether data reads better as a string than as cells.
func isText(data []byte) bool {
	printable := 0
	for _, c := range data {
		if ' ' <= c && c <= '~' {
			printable++
		}
	}
	return printable > len(data)/2
}
