package gas

import (
	"fmt"
	"slices"
	"strings"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/internal/source"
	"forthc/ir"
)

// debugInfo is the state of the DWARF 4 output. The assembler makes the line
// table from .loc directives; the description of words and locals is written
// here. Only the program's own words have either, so a debugger steps over the
// library's. On a nil debugInfo, line and endRoutine do nothing.
type debugInfo struct {
	output
	optimized bool
	files     map[*source.File]int
	first     string // the name of the first file
	last      sourceLine
	ends      map[*mir.Routine]string // the label after each routine
	ranges    strings.Builder         // the text of .debug_ranges
	labels    int
}

func newDebugInfo(out output, optimized bool) *debugInfo {
	return &debugInfo{output: out, optimized: optimized, files: map[*source.File]int{}, ends: map[*mir.Routine]string{}}
}

// The abbreviations: each is a number, a tag, whether it has children, and
// pairs of an attribute and its form.
const abbreviations = `	.uleb128 1, 0x11, 1	// compile_unit: producer, language, name, low_pc, high_pc, stmt_list
	.uleb128 0x25, 0x08, 0x13, 0x0b, 0x03, 0x08, 0x11, 0x01, 0x12, 0x01, 0x10, 0x17, 0, 0
	.uleb128 2, 0x24, 0	// base_type: name, encoding, byte_size
	.uleb128 0x03, 0x08, 0x3e, 0x0b, 0x0b, 0x0b, 0, 0
	.uleb128 3, 0x2e, 1	// subprogram: name, decl_file, decl_line, low_pc, high_pc
	.uleb128 0x03, 0x08, 0x3a, 0x0f, 0x3b, 0x0f, 0x11, 0x01, 0x12, 0x01, 0, 0
	.uleb128 4, 0x34, 0	// variable: name, type, location
	.uleb128 0x03, 0x08, 0x49, 0x13, 0x02, 0x18, 0, 0
	.uleb128 5, 0x01, 1	// array_type: type
	.uleb128 0x49, 0x13, 0, 0
	.uleb128 6, 0x21, 0	// subrange_type: count
	.uleb128 0x37, 0x0f, 0, 0
	.uleb128 7, 0x1d, 1	// inlined_subroutine: name, call_file, call_line, ranges
	.uleb128 0x03, 0x08, 0x58, 0x0f, 0x59, 0x0f, 0x55, 0x17, 0, 0
	.uleb128 8, 0x34, 0	// variable at a fixed address: name, type, external, location
	.uleb128 0x03, 0x08, 0x49, 0x13, 0x3f, 0x19, 0x02, 0x18, 0, 0
	.byte	0
`

const baseTypes = `.Lrt.cell:
	.byte	2
	.asciz	"cell"
	.byte	5, 8			// signed
.Lrt.float:
	.byte	2
	.asciz	"float"
	.byte	4, 8
.Lrt.char:
	.byte	2
	.asciz	"char"
	.byte	8, 1			// unsigned character
`

const (
	opAddr           = 0x03
	opBreg9          = 0x70 + 9
	cfaValExpression = 0x16
	languageC        = 2 // the nearest that debuggers know
)

func (d *debugInfo) newLabel() string {
	d.labels++
	return fmt.Sprintf(".Lrt.debug%d", d.labels)
}

// file returns the number of a file, which it declares at its first use.
func (d *debugInfo) file(f *source.File) int {
	if len(d.files) == 0 {
		d.first = f.Name
	}
	if d.files[f] == 0 {
		d.files[f] = len(d.files) + 1
		d.printf("\t.file\t%d %s\n", d.files[f], quoted(f.Name))
	}
	return d.files[f]
}

// line puts the next instructions of r at pos.
func (d *debugInfo) line(r *mir.Routine, pos source.Pos) {
	if d == nil || !r.IsOwn() || !isOwnPos(pos) {
		return
	}
	if at := (sourceLine{pos.File, pos.Line()}); at != d.last {
		d.last = at
		d.printf("\t.loc\t%d %d\n", d.file(at.file), at.number)
	}
}

func (d *debugInfo) endRoutine(r *mir.Routine) {
	if d == nil || !r.IsOwn() {
		return
	}
	d.ends[r], d.last = d.newLabel(), sourceLine{}
	d.print(d.ends[r], ":\n")
}

// frame says where the caller's x9 is, so that a debugger finds the
// locals of outer words.
func (d *debugInfo) frame(size int) {
	d.printf("\t.cfi_escape %d, 9, %s\n", cfaValExpression, frameAddress(size))
}

// frameAddress returns the bytes of the expression x9+offset, after their count.
func frameAddress(offset int) string {
	text, count := fmt.Sprint(opBreg9), 2
	for ; offset >= 64; offset >>= 7 {
		text += fmt.Sprintf(", %d", offset&127|128)
		count++
	}
	return fmt.Sprintf("%d, %s, %d", count, text, offset)
}

func (d *debugInfo) sections(p *ir.Program, own []*mir.Routine) {
	if len(own) == 0 || len(d.files) == 0 {
		return
	}
	d.print("\n// Debugging information\n\t.section .debug_line, \"\", %progbits\n.Lrt.lines:\n")
	d.print("\t.section .debug_abbrev, \"\", %progbits\n.Lrt.abbreviations:\n", abbreviations)
	d.print("\t.section .debug_info, \"\", %progbits\n.Lrt.unit:\n\t.word\t.Lrt.unit_end - .Lrt.unit - 4\n")
	d.print("\t.hword\t4\n\t.word\t.Lrt.abbreviations\n\t.byte\t8\n")
	d.printf("\t.byte\t1\n\t.asciz\t\"forthc\"\n\t.byte\t%d\n\t.asciz\t%s\n", languageC, quoted(d.first))
	d.printf("\t.quad\t%s, %s\n\t.word\t.Lrt.lines\n%s", own[0].Symbol, codeEnd, baseTypes)
	d.variables(p)
	for _, r := range own {
		d.word(r, own[0].Symbol)
	}
	d.print("\t.byte\t0\n.Lrt.unit_end:\n")
	if d.ranges.Len() > 0 {
		d.print("\t.section .debug_ranges, \"\", %progbits\n", d.ranges.String())
	}
}

// variables describes the first cell of each VARIABLE, VALUE and CREATEd
// word outside the library's data space. Of those that share a name, it takes the last.
func (d *debugInfo) variables(p *ir.Program) {
	seen := map[string]bool{"": true}
	for _, o := range slices.Backward(p.Objects) {
		inLibrary := ir.LibraryBase <= o.Addr && o.Addr < ir.DataBase || o.Addr >= ir.StackBase
		if !inLibrary && !seen[o.Name] && o.Kind <= ir.ValueObject {
			seen[o.Name] = true
			d.printf("\t.byte\t8\n\t.asciz\t%s\n\t.word\t.Lrt.cell - .Lrt.unit\n", debugName(o.Name))
			d.printf("\t.byte\t9, %d\n\t.quad\t%#x\n", opAddr, o.Body)
		}
	}
}

func debugName(name string) string { return quoted(strings.ReplaceAll(name, "\x00", "?")) }

// position returns the file and the line of pos, as two numbers.
func (d *debugInfo) position(pos source.Pos) string {
	if !isOwnPos(pos) {
		return "0, 0"
	}
	return fmt.Sprintf("%d, %d", d.file(pos.File), pos.Line())
}

func (d *debugInfo) word(r *mir.Routine, base string) {
	pos := d.position(r.Source.Word.Pos)
	d.printf("\t.byte\t3\n\t.asciz\t%s\n\t.uleb128 %s\n", debugName(WordName(r.Source.Word)), pos)
	d.printf("\t.quad\t%s, %s\n", r.Symbol, d.ends[r])
	for _, loc := range r.Locations {
		// Optimized code keeps a value in the frame only now and then.
		if loc.Reg == isa.NoReg && (!d.optimized || loc.Local.Size > 0) {
			d.local(loc)
		}
	}
	d.inlinedCopies(inlinedWords(r), r.Symbol+" - "+base)
	d.print("\t.byte\t0\n")
}

func (d *debugInfo) local(loc mir.Location) {
	kind := ".Lrt.cell"
	switch {
	case loc.Local.Size != 0 && loc.Local.Size != 8:
		kind = d.newLabel()
		d.printf("%s:\n\t.byte\t5\n\t.word\t.Lrt.char - .Lrt.unit\n\t.uleb128 6, %d, 0\n", kind, loc.Local.Size)
	case loc.Local.Class == ir.Float:
		kind = ".Lrt.float"
	}
	d.printf("\t.byte\t4\n\t.asciz\t%s\n\t.word\t%s - .Lrt.unit\n", debugName(loc.Local.Name), kind)
	d.printf("\t.byte\t%s\n", frameAddress(loc.Offset))
}

// inlined is one copy of a word inside a routine.
type inlined struct {
	word   *ir.Word
	call   *ir.Site
	ranges [][2]int // of offsets in the routine
	inner  []*inlined
}

// inlinedWords returns the copies of the program's own words in r.
func inlinedWords(r *mir.Routine) []*inlined {
	root := &inlined{}
	copies := map[*ir.Site]*inlined{} // by their calls
	var chain []*ir.Site
	offset := 0
	for i := range r.Lines {
		in := &r.Lines[i]
		if in.Op == isa.Label {
			continue
		}
		if in.Site != nil {
			chain = chain[:0]
		}
		for s := in.Site; s != nil && s.Caller != nil; s = s.Caller {
			if isOwnPos(s.Pos) && !s.Word.Startup { // start-up code counts as one word
				chain = append(chain, s)
			}
		}
		outer := root
		for i := len(chain) - 1; i >= 0; i-- {
			s := chain[i]
			if copies[s.Caller] == nil {
				copies[s.Caller] = &inlined{word: s.Word, call: s.Caller}
				outer.inner = append(outer.inner, copies[s.Caller])
			}
			outer = copies[s.Caller]
			outer.cover(offset)
		}
		offset += 4
	}
	return root.inner
}

func (c *inlined) cover(offset int) {
	if n := len(c.ranges); n > 0 && c.ranges[n-1][1] == offset {
		c.ranges[n-1][1] += 4
		return
	}
	c.ranges = append(c.ranges, [2]int{offset, offset + 4})
}

// inlinedCopies describes copies in the routine at start, which counts from the unit's first.
func (d *debugInfo) inlinedCopies(copies []*inlined, start string) {
	for _, c := range copies {
		label, pos := d.newLabel(), "0, 0"
		if call := ownSite(c.call); call != nil {
			pos = d.position(call.Pos)
		}
		d.printf("\t.byte\t7\n\t.asciz\t%s\n\t.uleb128 %s\n\t.word\t%s\n", debugName(WordName(c.word)), pos, label)
		fmt.Fprintf(&d.ranges, "%s:\n", label)
		for _, r := range c.ranges {
			fmt.Fprintf(&d.ranges, "\t.quad\t%s + %d, %s + %d\n", start, r[0], start, r[1])
		}
		d.ranges.WriteString("\t.quad\t0, 0\n")
		d.inlinedCopies(c.inner, start)
		d.print("\t.byte\t0\n")
	}
}
