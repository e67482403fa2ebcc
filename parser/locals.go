package parser

import (
	"bytes"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// LocalsBlock is a declaration of locals, each part in the order of the source.
type LocalsBlock struct {
	Args, Vals, Outs []Local
	HasOuts          bool // it has a "--"
}

// Local is one name in a block.
type Local struct {
	Name       string // a buffer's ends in "["
	Offset     int
	Type       string // a specifier in upper case, such as "W:" or "F^"; "[" for a buffer; or ""
	Size       string // the Forth text between a buffer's brackets
	SizeOffset int
}

// blockSyntax is the grammar of all locals blocks.
type blockSyntax struct {
	Args    []localSyntax `parser:"@@*"`
	Vals    []localSyntax `parser:"( Bar @@* )*"`
	HasOuts bool          `parser:"( @Dashes"`
	Outs    []localSyntax `parser:"  @@* )? Close"`
}

type localSyntax struct {
	Type string      `parser:"@Type?"`
	Name lexer.Token `parser:"@( Name | Buffer )"`
	Size lexer.Token `parser:"@Size?"`
}

var blockGrammar = grammar[blockSyntax]()

// notation holds the closers that an opener accepts, its own first.
type notation []string

var notations = map[string]notation{
	"{":       {"}", ":}"},
	"{:":      {":}", "}"},
	"<:":      {":>"},
	"locals|": {"|", "¦", "\xa6"},
}

func (n notation) closedBy(name []byte) bool {
	for _, closer := range n {
		if string(name) == closer {
			return true
		}
	}
	return false
}

// Locals parses a block that opener ("{", "{:", "<:" or "locals|") began. The
// text starts just after the opener, and end is just after the closer.
//
// The outs may be any text, since they are often only a comment.
func Locals(opener string, text []byte) (block *LocalsBlock, end int, err error) {
	n, ok := notations[strings.ToLower(opener)]
	if !ok {
		return nil, 0, errorAt(AtOpener, "%s does not open a locals block", opener)
	}
	s := &scanner{text: text}
	if err := s.scanLocals(n); err != nil {
		return nil, s.at, err
	}
	tree, err := parse(blockGrammar(), s, "locals block")
	if err != nil {
		return nil, s.at, err
	}
	return &LocalsBlock{locals(tree.Args), locals(tree.Vals), locals(tree.Outs), tree.HasOuts}, s.at, nil
}

func locals(trees []localSyntax) []Local {
	var list []Local
	for _, tree := range trees {
		local := Local{Name: tree.Name.Value, Offset: tree.Name.Pos.Offset, Type: strings.ToUpper(tree.Type)}
		if tree.Name.Type == bufferToken {
			local.Type, local.Size, local.SizeOffset = "[", tree.Size.Value, tree.Size.Pos.Offset
		}
		list = append(list, local)
	}
	return list
}

func isSpecifier(name []byte) bool {
	if len(name) == 2 {
		return (name[1] == ':' || name[1] == '^') && strings.IndexByte("wdcfz", name[0]|0x20) >= 0
	}
	return bytes.EqualFold(name, []byte("xt:"))
}

func unclosed(n notation) *Error {
	return errorAt(AtOpener, "this locals block is not closed: %s is missing", n[0])
}

// scanLocals collects the tokens of a block, up to its closer. A ";" stops it
// too, or else a missing closer would swallow the definitions that follow.
func (s *scanner) scanLocals(n notation) error {
	for {
		name, start := s.name()
		if s.skipComment(name) {
			continue
		}
		if len(name) == 0 || string(name) == ";" {
			s.at = start
			return unclosed(n)
		}
		kind := localKind(n, name)
		if s.lastIs(typeToken) {
			if specifier := s.tokens[len(s.tokens)-1]; kind == closeToken || kind == barToken || kind == dashesToken {
				return errorAt(specifier.Pos.Offset, "the name of a local must follow %s", specifier.Value)
			}
			kind = nameToken // as in Gforth, though it may look like a specifier or a buffer
		}
		s.emit(kind, start, s.at)
		switch kind {
		case closeToken:
			return nil
		case dashesToken:
			return s.scanOuts(n)
		case bufferToken:
			if !s.scanSize(n) {
				return errorAt(start, "the buffer %s needs a size and a closing ], as in %s 80 ]", name, name)
			}
		}
	}
}

func localKind(n notation, name []byte) lexer.TokenType {
	switch {
	case n.closedBy(name):
		return closeToken
	case isBar(name):
		return barToken
	case isDashes(name):
		return dashesToken
	case isSpecifier(name):
		return typeToken
	case len(name) > 1 && name[len(name)-1] == '[':
		return bufferToken
	}
	return nameToken
}

// scanSize takes a buffer's size and its "]", and reports whether both are there.
// The size may hold a ";", as in CHAR ;, but then it must end on that line.
func (s *scanner) scanSize(n notation) bool {
	first, _, _ := Name(s.text, s.at)
	limit := len(s.text)
	for {
		name, at := s.name()
		if at >= limit || n.closedBy(name) {
			return false
		}
		if string(name) == ";" {
			limit = s.lineEnd(at)
		}
		isWord := len(name) > 1 && name[0] == '[' // such as [char]
		if name[len(name)-1] == ']' && !isWord {
			size := bytes.TrimSpace(s.text[first : s.at-1])
			s.emit(sizeToken, first, first+len(size))
			return len(size) > 0
		}
	}
}

// scanOuts collects what follows "--".
func (s *scanner) scanOuts(n notation) error {
	start, end, ok := s.findCloser(n)
	if !ok {
		return unclosed(n)
	}
	text := s.text
	s.text = text[:start]
	for name, at := s.name(); len(name) > 0; name, at = s.name() {
		if s.skipComment(name) || isDashes(name) {
			continue
		}
		kind := nameToken
		if isSpecifier(name) && !s.lastIs(typeToken) {
			kind = typeToken
		}
		s.emit(kind, at, s.at)
	}
	if s.lastIs(typeToken) {
		s.tokens[len(s.tokens)-1].Type = nameToken
	}
	s.text, s.at = text, end
	s.emit(closeToken, start, end)
	return nil
}

// findCloser looks ahead for the end of the outs. As the standard has it, the
// first closer counts even inside what looks like a comment. As in Gforth, one
// that touches the last out counts too, if its line has no other.
func (s *scanner) findCloser(n notation) (start, end int, ok bool) {
	for from := s.at; from < len(s.text); {
		line := &scanner{text: s.text[:s.lineEnd(from)], at: from}
		ended, commented := false, false
		for name, at := line.name(); len(name) > 0; name, at = line.name() {
			if opens := string(name) == "{" || string(name) == "{:" || string(name) == "<:"; opens && ended {
				break
			}
			for _, closer := range n {
				if bytes.HasPrefix(name, []byte(closer)) {
					return at, at + len(closer), true
				}
				if size := len(closer); bytes.HasSuffix(name, []byte(closer)) && (!ok || end == line.at && size > end-start) {
					start, end, ok = line.at-size, line.at, true
				}
			}
			commented = commented || string(name) == `\` || string(name) == "("
			ended = ended || string(name) == ";" && !commented
		}
		if ok || ended {
			break
		}
		from = len(line.text) + 1
	}
	return start, end, ok
}
