package check

import (
	"bytes"
	"regexp"
	"strings"

	"forthc/ir"
	"forthc/parser"
)

// promise is what a word's comment says.
type promise struct {
	stacks      [2]*claim // by ir.Class; nil for a stack that it does not speak of
	returnStack bool      // it has an R: part
	vague       bool      // it speaks of the stack in a way that was not understood
}

// claim is what a comment says of one stack. That for the data stack may name floats too.
type claim struct{ in, out side }

func (c *claim) open() bool { return c.in.open || c.out.open }

func (c *claim) net() span { return c.out.count.minus(c.in.count) }

// allowsVarying reports whether p may mean that the word's depth varies.
func (p *promise) allowsVarying() bool {
	for _, c := range p.stacks {
		if c != nil && (c.open() || c.in.choice || c.out.choice) {
			return true
		}
	}
	return p.vague
}

var (
	// The description in "( n -- flag = Test n )".
	description = regexp.MustCompile(`\s(=|\\|:)\s[^)]*`)
	// The first word of a description that nothing sets off, as in "( a b -- Move a to b )".
	sentenceStart = regexp.MustCompile(`^[A-Z][a-z]{2,}$`)
	// A comment of another form on the line of the name, which can only excuse a word.
	looseVarying = regexp.MustCompile(`[\\(]\s.*(\*x|\.\.|\|)`)
)

// promise reads w's comment.
func (c *checker) promise(w *ir.Word) *promise {
	text := w.Comment
	if text == "" {
		return &promise{vague: w.Pos.IsValid() && looseVarying.Match(lineFrom(w))}
	}
	if c.promises[text] == nil {
		c.promises[text] = readPromise(text)
	}
	return c.promises[text]
}

// lookAhead is the most bytes that are searched for a comment of another form.
const lookAhead = 200

func lineFrom(w *ir.Word) []byte {
	text := w.Pos.File.Text[min(w.Pos.Offset, len(w.Pos.File.Text)):]
	line, _, _ := bytes.Cut(text[:min(len(text), lookAhead)], []byte("\n"))
	return line
}

func readPromise(text string) *promise {
	if text[0] != '(' {
		return readLocals(text)
	}
	text = description.ReplaceAllString(text, " ")
	parts, err := parser.StackComment([]byte(text))
	if err != nil {
		return &promise{vague: true}
	}
	p := &promise{}
	for _, part := range parts {
		class := ir.Cell
		switch part.Stack {
		case "", "S:", "D:":
		case "F:", "FS:":
			class = ir.Float
		case "R:":
			p.returnStack = true
			continue
		default:
			return &promise{vague: true}
		}
		if p.stacks[class] != nil { // the parts are about different times, or are alternatives
			return &promise{vague: true}
		}
		p.stacks[class] = &claim{readSide(part.In), readSide(part.Out)}
	}
	return p
}

func readSide(alternatives [][]parser.StackItem) side {
	s := side{open: len(alternatives) > 1}
	for i, item := range alternatives[0] {
		s.open = s.open || sentenceStart.MatchString(item.Name) && i+2 < len(alternatives[0])
		if !item.Parsed {
			s.add(item.Name)
		}
	}
	return s
}

func readLocals(text string) *promise {
	opener := strings.Fields(text)[0]
	block, _, err := parser.Locals(opener, []byte(text[len(opener):]))
	if err != nil || !block.HasOuts {
		return &promise{vague: true}
	}
	c, types := &claim{}, map[string]string{}
	for _, arg := range block.Args {
		c.in.addTyped(arg.Type)
		types[strings.ToLower(arg.Name)] = arg.Type
	}
	for _, val := range block.Vals {
		types[strings.ToLower(val.Name)] = val.Type
	}
	for _, out := range block.Outs {
		switch declared := types[strings.ToLower(out.Name)]; {
		case out.Type != "":
			c.out.addTyped(out.Type)
		case declared != "":
			c.out.addTyped(declared)
		default:
			c.out.add(out.Name)
		}
	}
	return &promise{stacks: [2]*claim{ir.Cell: c}}
}
