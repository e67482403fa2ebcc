package check

import (
	"fmt"
	"strings"

	"forthc/internal/effect"
	"forthc/ir"
)

// picture writes s as a stack comment, such as "( x x -- x ) ( F: r -- )".
func picture(s effect.Summary) string {
	text := "( " + sides(s.Stacks[ir.Cell], "x") + " )"
	if float := s.Stacks[ir.Float]; float.In+float.Out > 0 || float.Deep && !s.Stacks[ir.Cell].Deep {
		text += " ( F: " + sides(float, "r") + " )"
	}
	if s.NoReturn {
		text += " never returns"
	}
	return text
}

func sides(c effect.Change, item string) string {
	in, out := repeated(c.In, item), repeated(c.Out, item)
	switch {
	case c.Unknown:
		in, out = "i*"+item+" "+repeated(c.Sure, item), "j*"+item
	case c.Deep:
		in, out = "i*"+item+" "+in, "i*"+item+" "+out
	}
	return strings.Join(strings.Fields(in+" -- "+out), " ")
}

func repeated(n int, item string) string {
	if n > ir.MaxRegisterItems {
		return fmt.Sprintf("%d*%s", n, item)
	}
	return strings.Repeat(item+" ", n)
}

// nouns names an item of each class.
var nouns = [...]string{ir.Cell: "item", ir.Float: "float"}

// amount returns such text as "1 item" or "2 floats".
func amount(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// difference returns such text as "1 item more" or "2 floats fewer".
func difference(n int, noun string) string {
	if n < 0 {
		return amount(-n, noun) + " fewer"
	}
	return amount(n, noun) + " more"
}
