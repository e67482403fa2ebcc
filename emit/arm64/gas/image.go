package gas

import (
	"encoding/binary"
	"io"
	"strconv"

	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// largeImage is the most bytes of an image that lies among the executable's
// constants. A larger one could reach the addresses that start-up maps, so it
// gets pages of its own, last in the executable, which start-up first moves away.
const largeImage = 1 << 20

// Image is a program's data image.
type Image struct {
	program *ir.Program
	Size    uint64 // in the executable
}

// NewImage measures p's image.
func NewImage(p *ir.Program) Image {
	im := Image{program: p, Size: headerSize}
	for r := range records(p) {
		im.Size += headerSize + uint64(r.stored())*lineSize
	}
	return im
}

// IsLarge reports whether start-up moves the image before it unpacks it.
func (im Image) IsLarge() bool { return im.Size > largeImage }

// isBulk reports whether r lies beyond the tokens, so that it holds no symbol.
func (r *record) isBulk() bool { return r.first.addr >= ir.TextBase }

// WriteBulk writes the file that Options.BulkFile names.
func (im Image) WriteBulk(w io.Writer) error {
	out := newOutput(w)
	for r := range records(im.program) {
		if !r.isBulk() {
			continue
		}
		header := binary.LittleEndian.AppendUint64(out.AvailableBuffer(), r.first.addr)
		_, _ = out.Write(binary.LittleEndian.AppendUint64(header, uint64(r.stride)<<32|uint64(r.count)))
		for line := range r.lines {
			_, _ = out.Write(line.data[:])
		}
	}
	return out.Flush()
}

// write writes the image as text, but for the part that is in bulkFile if that is not "".
func (im Image) write(out output, tokenCode map[uint64]string, bulkFile string) {
	place := "\t.p2align 4\n"
	if im.IsLarge() {
		place = "\t.data\n\t.p2align 16\n"
	}
	out.print("\n// The data image: an address, a count of lines and a stride, then the lines\n", place, "rt.image:\n")
	for r := range records(im.program) {
		if r.isBulk() && bulkFile != "" {
			out.print("\t.incbin\t", quoted(bulkFile), "\n")
			break
		}
		out.printf("\t.quad\t%#x\n\t.word\t%d, %d\n", r.first.addr, r.count, r.stride)
		for line := range r.lines {
			writeImageLine(out, im.program, line, tokenCode)
		}
	}
	out.print("\t.quad\t0, 0\n")
	if im.IsLarge() {
		out.print("\t.p2align 16\nrt.image_end:\n\t.section .rodata\n")
	}
}

func writeImageLine(out output, p *ir.Program, in *imageLine, tokenCode map[uint64]string) {
	if in.token == nil && isText(in.data[:]) {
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
		case i == 0 && in.token != nil && in.token.Word == nil:
			text = append(text, mir.ClosureSymbol...)
		case i == 0 && in.token != nil && tokenCode[in.addr] != "":
			text = append(text, tokenCode[in.addr]...)
		case cell < 1000:
			text = strconv.AppendUint(text, cell, 10)
		default:
			text = strconv.AppendUint(append(text, "0x"...), cell, 16)
		}
		if o := p.ObjectAt(in.addr + uint64(i)); o != nil && o.Body == in.addr+uint64(i) && o.Kind < ir.TextObject {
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
