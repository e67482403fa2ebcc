package parser

import (
	"bytes"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// StackPart is what a stack comment says about one stack.
type StackPart struct {
	Stack   string        // "" for the data stack, else its label in upper case: "F:", "R:", "C:" …
	In, Out [][]StackItem // the alternatives, which "|" separates; there is always one
}

// StackItem is one name in a stack comment.
type StackItem struct {
	Name   string
	Offset int
	Parsed bool // it is in quotes, so it is text that the word parses
}

// commentSyntax is the grammar of stack comments.
type commentSyntax struct {
	Parts []partSyntax `parser:"( @@ Close* )+"`
}

type partSyntax struct {
	Stack string       `parser:"@Stack?"`
	In    []itemSyntax `parser:"@@* Dashes"`
	Out   []itemSyntax `parser:"@@*"`
}

type itemSyntax struct {
	Token lexer.Token `parser:"@( Name | Quoted | Bar )"`
}

var commentGrammar = grammar[commentSyntax]()

// StackComment parses one or more comments in parentheses, such as
// "( a u -- n true | false ) ( F: r -- )". Within one comment, a ";" or a
// stack's label starts another part. Every part needs one "--".
func StackComment(text []byte) ([]StackPart, error) {
	s := &scanner{text: text}
	for name, _ := s.name(); string(name) == "("; name, _ = s.name() {
		from := s.at
		if !s.skipPast(')') {
			return nil, errorAt(from-1, "this comment is not closed: ) is missing")
		}
		inside := &scanner{text: text[:s.at-1], at: from, tokens: s.tokens}
		inside.scanItems()
		s.tokens = inside.tokens
		s.emit(closeToken, s.at-1, s.at)
	}
	tree, err := parse(commentGrammar(), s, "stack comment")
	if err != nil {
		return nil, err
	}
	parts := make([]StackPart, len(tree.Parts))
	for i, part := range tree.Parts {
		parts[i] = StackPart{strings.ToUpper(part.Stack), alternatives(part.In), alternatives(part.Out)}
	}
	return parts, nil
}

func (s *scanner) scanItems() {
	for name, start := s.name(); len(name) > 0; name, start = s.name() {
		kind := nameToken
		switch {
		case isDashes(name) || string(name) == "---":
			if s.lastIs(dashesToken) {
				continue
			}
			kind = dashesToken
		case isBar(name):
			kind = barToken
		case string(name) == ";":
			kind = closeToken
		case len(name) > 1 && name[len(name)-1] == ':':
			kind = stackToken
		case name[0] == '"':
			if kind = quotedToken; bytes.Count(name, []byte(`"`)) == 1 {
				s.skipPast('"')
			}
		}
		s.emit(kind, start, s.at)
	}
}

func alternatives(items []itemSyntax) [][]StackItem {
	lists := [][]StackItem{nil}
	for _, item := range items {
		if token := item.Token; token.Type == barToken {
			lists = append(lists, nil)
		} else {
			last := &lists[len(lists)-1]
			*last = append(*last, StackItem{token.Value, token.Pos.Offset, token.Type == quotedToken})
		}
	}
	return lists
}
