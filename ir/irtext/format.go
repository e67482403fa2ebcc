package irtext

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"forthc/ir"
)

// Format returns the whole of m as text that Parse reads: the directives, and then the functions.
// It leaves out source positions, and with them the chains of inlined calls.
func Format(m *ir.Module) string {
	var s strings.Builder
	p, labels := m.Program, ir.NewLabels(m.Funcs...)
	fmt.Fprintf(&s, "entry %s\nuncaught %s\n", labels[m.Entry], labels[m.Uncaught])
	for _, r := range p.Maps {
		fmt.Fprintf(&s, "map $%x $%x\n", r.Addr, r.Size)
	}
	for _, o := range p.Objects {
		if o.Kind != ir.TokenObject {
			writeObject(&s, o)
		}
	}
	for _, segment := range joinSegments(p.Segments) {
		writeData(&s, segment)
	}
	for _, r := range p.Relocations {
		fmt.Fprintf(&s, "relocation $%x $%x\n", r.Addr, r.Origin.Body)
	}
	for _, t := range p.Tokens {
		fmt.Fprintln(&s, strings.TrimSuffix(fmt.Sprintf("token $%x %s", t.Addr, labels[m.Tokens[t.Addr]]), " "))
	}
	for _, f := range m.Funcs {
		header, body, _ := strings.Cut(labels.Listing(f), "\n")
		for _, a := range attributes(f.Word) {
			if *a.flag {
				header += " " + a.name
			}
		}
		fmt.Fprintf(&s, "\n%s\n%s", header, body)
	}
	return s.String()
}

func writeObject(s *strings.Builder, o *ir.Object) {
	fmt.Fprintf(s, "object $%x %d %s", o.Addr, o.Size, objectKinds[o.Kind])
	if o.Name != "" {
		fmt.Fprintf(s, " %q", o.Name)
	}
	if o.Body != o.Addr {
		fmt.Fprintf(s, " body $%x", o.Body)
	}
	if o.Escaped {
		s.WriteString(" escaped")
	}
	if o.Mark {
		s.WriteString(" mark")
	}
	s.WriteByte('\n')
}

// writeData writes each line of a segment as cells, or as a string if it is text or not whole cells.
func writeData(s *strings.Builder, segment ir.Segment) {
	const bytesPerLine = 32
	addr := segment.Addr
	for data := range slices.Chunk(segment.Data, bytesPerLine) {
		fmt.Fprintf(s, "data $%x", addr)
		if len(data)%8 != 0 || addr >= ir.TextBase && addr < ir.LibraryBase {
			fmt.Fprintf(s, " %+q", data)
		} else {
			for cell := range slices.Chunk(data, 8) {
				fmt.Fprintf(s, " $%x", binary.LittleEndian.Uint64(cell))
			}
		}
		s.WriteByte('\n')
		addr += bytesPerLine
	}
}
