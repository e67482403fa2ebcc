package ir

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// String returns e as a stack comment with counts, such as "( 2 -- 1 ) ( F: 1 -- 0 )".
func (e Effect) String() string {
	s := fmt.Sprintf("( %d -- %d )", e.In, e.Out)
	if e.FIn != 0 || e.FOut != 0 {
		s += fmt.Sprintf(" ( F: %d -- %d )", e.FIn, e.FOut)
	}
	if e.Varies {
		s += " varies"
	}
	if e.NoReturn {
		s += " noreturn"
	}
	return s
}

func (s Stack) String() string { return [...]string{"data", "float", "return"}[s] }

func (c Class) String() string { return [...]string{"cell", "float", "void"}[c] }

// String returns w's stack code, an instruction on each line.
func (w *Word) String() string {
	var s strings.Builder
	fmt.Fprintf(&s, "word %s\n", w.Name)
	writeAsm(&s, w)
	for _, in := range w.Code {
		if in.Op == Label {
			fmt.Fprintf(&s, "L%d:\n", in.Arg)
		} else {
			fmt.Fprintf(&s, "  %s%s%s\n", in.Op, w.operand(in), originNote(in.Origin))
		}
	}
	return s.String()
}

func writeAsm(s *strings.Builder, w *Word) {
	if w.Import != nil {
		s.WriteString("  \\ it is in another part of the program\n")
	}
	for _, line := range w.Asm {
		fmt.Fprintf(s, "  asm %s\n", strings.TrimSpace(line.Text))
	}
}

func (w *Word) operand(in Instr) string {
	switch in.Op {
	case Const, RPick:
		return " " + formatCell(in.Arg)
	case Addr:
		return " " + formatAddress(in.Item())
	case FConst:
		return " " + formatFloat(in.Arg)
	case Call:
		return " " + in.Callee.Name
	case LocalGet, LocalSet, LocalAddr:
		return " " + w.Locals[in.Arg].Name
	case Jump, JumpZero, Loop, PlusLoop:
		return fmt.Sprintf(" L%d", in.Arg)
	}
	return ""
}

// formatAddress writes the body of x's origin, and the offset from there.
func formatAddress(x Item) string {
	if x.Origin == nil {
		return "nil"
	}
	text := fmt.Sprintf("$%x", x.Origin.Body)
	if offset := int64(x.Bits - x.Origin.Body); offset != 0 {
		text += fmt.Sprintf("[%d]", offset)
	}
	return text
}

// formatCell writes a large number, such as a mask, in hexadecimal.
func formatCell(x int64) string {
	if x >= 1<<27 {
		return fmt.Sprintf("$%x", x)
	}
	return strconv.FormatInt(x, 10)
}

func formatFloat(bits int64) string {
	if isNaN(uint64(bits)) {
		return fmt.Sprintf("NaN($%x)", uint64(bits))
	}
	return strconv.FormatFloat(math.Float64frombits(uint64(bits)), 'g', -1, 64)
}

// Labels has the names by which a listing tells Funcs apart. A Func goes by
// the name of its word, and later ones of that name by "NAME #2" and so on.
type Labels map[*Func]string

// NewLabels labels funcs, and then the Funcs that they call.
func NewLabels(funcs ...*Func) Labels {
	labels, counts := Labels{}, map[string]int{}
	add := func(f *Func) {
		if f == nil || labels[f] != "" {
			return
		}
		name := formatName(f.Word.Name)
		if counts[name]++; counts[name] > 1 {
			name += " #" + strconv.Itoa(counts[name])
		}
		labels[f] = name
	}
	for _, f := range funcs {
		add(f)
	}
	for _, f := range funcs {
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				add(v.Callee)
			}
		}
	}
	return labels
}

// plainName matches the names whose end a reader can find. One may have several
// parts, as "top level" and "sort [:" have, if the later ones cannot be taken for operands.
var plainName = regexp.MustCompile(`^[^\x00- "][^\x00- ]*( ([a-zA-Z]{2}|[[;])[^\x00- ]*)*$`)

func formatName(name string) string {
	if plainName.MatchString(name) {
		return name
	}
	return strconv.Quote(name)
}

// Listing returns the text of funcs, with blank lines between them. Package irtext reads it.
func Listing(funcs ...*Func) string {
	labels, texts := NewLabels(funcs...), make([]string, len(funcs))
	for i, f := range funcs {
		texts[i] = labels.Listing(f)
	}
	return strings.Join(texts, "\n")
}

// String returns the listing of all of m's Funcs.
func (m *Module) String() string { return Listing(m.Funcs...) }

// String returns f's listing.
func (f *Func) String() string { return Listing(f) }

// Listing returns the text of one of the Funcs that l labels.
func (l Labels) Listing(f *Func) string {
	var s strings.Builder
	fmt.Fprintf(&s, "func %s %s\n", l[f], f.Sig)
	writeAsm(&s, f.Word)
	if f.Kernel != nil {
		s.WriteString(f.Kernel.String())
	}
	for i, slot := range f.Slots {
		fmt.Fprintf(&s, "  slot %d: %d bytes at %d%s\n", i, slot.Size, slot.Offset, localNote(slot.Local))
	}
	for _, b := range f.Blocks {
		s.WriteString(strings.Join(b.lines(l), "\n") + "\n")
	}
	return s.String()
}

func localNote(l *Local) string {
	if l == nil {
		return ""
	}
	return `  \ ` + l.Name
}

func originNote(o *Object) string {
	switch {
	case o == nil:
	case o.Word != nil:
		return `  \ ` + formatName(o.Word.Name)
	case o.Name != "" && o.Kind != TokenObject:
		return `  \ ` + formatName(o.Name)
	}
	return ""
}

// String returns b's name.
func (b *Block) String() string {
	if b == nil {
		return "nil"
	}
	return "b" + strconv.Itoa(b.ID)
}

func (b *Block) lines(labels Labels) []string {
	head := b.String() + parenthesized(b.Params) + ":"
	if b.Cold {
		head += " cold"
	}
	lines := []string{head}
	for _, v := range b.Values {
		lines = append(lines, "  "+v.definition(labels)+cmp.Or(originNote(v.Origin), localNote(v.Local)))
	}
	return append(lines, "  "+b.ending())
}

func (b *Block) ending() string {
	edges := make([]string, len(b.Succs))
	for i, e := range b.Succs {
		edges[i] = e.To.String() + parenthesized(e.Args)
	}
	switch b.Kind {
	case Goto:
		return "goto " + strings.Join(edges, " ")
	case If:
		return fmt.Sprintf("if %s then %s", b.Control, strings.Join(edges, " else "))
	case Switch:
		return fmt.Sprintf("switch %s to %s", b.Control, strings.Join(edges, " "))
	case Return:
		return strings.TrimSpace("return " + names(b.Results))
	}
	return "stop"
}

// String returns v's name: v and its number, or f and its number if it is a float.
func (v *Value) String() string {
	switch {
	case v == nil:
		return "nil"
	case v.Class == Float:
		return "f" + strconv.Itoa(v.ID)
	}
	return "v" + strconv.Itoa(v.ID)
}

// Definition returns v's line in a listing, such as "v3 = add v1, v2".
func (v *Value) Definition() string { return v.definition(nil) }

func (v *Value) definition(labels Labels) string {
	text := v.Op.String()
	for _, part := range []string{v.immediate(labels), names(v.Args)} {
		if part != "" {
			text += " " + part
		}
	}
	if v.Class == Void && v.Op != Call {
		return text
	}
	return v.String() + " = " + text
}

func (v *Value) immediate(labels Labels) string {
	switch v.Op {
	case Const:
		return formatCell(v.Const)
	case Addr:
		return formatAddress(v.Item())
	case FConst:
		return formatFloat(v.Const)
	case Result, SlotAddr:
		return strconv.FormatInt(v.Const, 10)
	case StackLoad, StackStore, StackAdjust:
		return fmt.Sprintf("%s[%d]", v.Stack, v.Const)
	}
	if v.Callee != nil {
		return cmp.Or(labels[v.Callee], v.Callee.Word.Name)
	}
	if v.Const != 0 {
		return "[" + formatCell(v.Const) + "]"
	}
	return ""
}

func names(values []*Value) string {
	list := make([]string, len(values))
	for i, v := range values {
		list[i] = v.String()
	}
	return strings.Join(list, ", ")
}

func parenthesized(values []*Value) string {
	if len(values) == 0 {
		return ""
	}
	return "(" + names(values) + ")"
}
