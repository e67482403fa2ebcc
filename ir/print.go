package ir

import (
	"fmt"
	"math"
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
			fmt.Fprintf(&s, "  %s%s\n", in.Op, w.operand(in))
		}
	}
	return s.String()
}

func writeAsm(s *strings.Builder, w *Word) {
	for _, line := range w.Asm {
		fmt.Fprintf(s, "  asm %s\n", strings.TrimSpace(line.Text))
	}
}

func (w *Word) operand(in Instr) string {
	switch in.Op {
	case Const, RPick:
		return " " + formatCell(in.Arg)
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

// formatCell writes what may be an address or a mask in hexadecimal.
func formatCell(x int64) string {
	if x >= TokenBase {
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

// String returns all of m's Funcs, with blank lines between them.
func (m *Module) String() string {
	funcs := make([]string, len(m.Funcs))
	for i, f := range m.Funcs {
		funcs[i] = f.String()
	}
	return strings.Join(funcs, "\n")
}

// String returns f's listing.
func (f *Func) String() string {
	var s strings.Builder
	fmt.Fprintf(&s, "func %s %s\n", f.Word.Name, f.Sig)
	writeAsm(&s, f.Word)
	if f.Kernel != nil {
		s.WriteString(f.Kernel.String())
	}
	for i, slot := range f.Slots {
		fmt.Fprintf(&s, "  slot %d: %d bytes at %d%s\n", i, slot.Size, slot.Offset, localNote(slot.Local))
	}
	for _, b := range f.Blocks {
		s.WriteString(strings.Join(b.lines(), "\n") + "\n")
	}
	return s.String()
}

func localNote(l *Local) string {
	if l == nil {
		return ""
	}
	return `  \ ` + l.Name
}

// String returns b's name.
func (b *Block) String() string {
	if b == nil {
		return "nil"
	}
	return "b" + strconv.Itoa(b.ID)
}

func (b *Block) lines() []string {
	head := b.String() + parenthesized(b.Params) + ":"
	if b.Cold {
		head += " cold"
	}
	lines := []string{head}
	for _, v := range b.Values {
		lines = append(lines, "  "+v.Definition()+localNote(v.Local))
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
func (v *Value) Definition() string {
	text := v.Op.String()
	for _, part := range []string{v.immediate(), names(v.Args)} {
		if part != "" {
			text += " " + part
		}
	}
	if v.Class == Void && v.Op != Call {
		return text
	}
	return v.String() + " = " + text
}

func (v *Value) immediate() string {
	switch v.Op {
	case Const:
		return formatCell(v.Const)
	case FConst:
		return formatFloat(v.Const)
	case Result, SlotAddr:
		return strconv.FormatInt(v.Const, 10)
	case StackLoad, StackStore, StackAdjust:
		return fmt.Sprintf("%s[%d]", v.Stack, v.Const)
	}
	if v.Callee != nil {
		return v.Callee.Word.Name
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
