package parser

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// stringSyntax is the grammar of the text after S\".
type stringSyntax struct {
	Pieces []pieceSyntax `parser:"@@* Close?"`
}

type pieceSyntax struct {
	Token lexer.Token `parser:"@( Text | Letter | Hex | Octal | Rune )"`
}

var stringGrammar = grammar[stringSyntax]()

// letterEscapes gives the meaning of a backslash before each letter that has one.
var letterEscapes = map[string]string{
	"a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "l": "\n", "m": "\r\n", "n": "\n",
	"q": `"`, "r": "\r", "t": "\t", "v": "\v", "z": "\x00",
}

// EscapedString parses the text just after `S\" `; end is past the closing
// quote. Besides the standard's escapes it takes Gforth's: up to three octal
// digits, \u and \U. As there, any other character after a backslash stands for
// itself, and the end of the line closes the string. An evaluated string is one
// line, whatever line feeds it holds.
func EscapedString(line []byte) (value []byte, end int, err error) {
	s := &scanner{text: line}
	s.scanString()
	tree, err := parse(stringGrammar(), s, "string")
	if err != nil {
		return nil, s.at, err
	}
	value = make([]byte, 0, s.at)
	for _, piece := range tree.Pieces {
		if value, err = appendPiece(value, piece.Token); err != nil {
			return nil, s.at, err
		}
	}
	return value, s.at, nil
}

func appendPiece(value []byte, token lexer.Token) ([]byte, error) {
	switch token.Type {
	case letterToken:
		if meaning, ok := letterEscapes[token.Value]; ok {
			return append(value, meaning...), nil
		}
	case hexToken:
		return append(value, byte(number(token.Value[1:], 16))), nil
	case octalToken:
		return append(value, byte(number(token.Value, 8))), nil
	case runeToken:
		r := rune(number(token.Value[1:], 16))
		if !utf8.ValidRune(r) {
			return nil, errorAt(token.Pos.Offset-1, `\%s is not a Unicode character`, token.Value)
		}
		return utf8.AppendRune(value, r), nil
	}
	return append(value, token.Value...), nil
}

// number converts digits that the scanner has checked. No digits make 0.
func number(digits string, base int) uint64 {
	n, _ := strconv.ParseUint(digits, base, 32)
	return n
}

func (s *scanner) scanString() {
	for s.at < len(s.text) {
		start := s.at
		s.at++
		switch {
		case s.text[start] == '"':
			s.emit(closeToken, start, s.at)
			return
		case s.text[start] == '\\' && s.at < len(s.text):
			kind := s.skipEscape()
			s.emit(kind, start+1, s.at)
		default:
			for s.at < len(s.text) && s.text[s.at] != '"' && s.text[s.at] != '\\' {
				s.at++
			}
			s.emit(textToken, start, s.at)
		}
	}
}

// skipEscape moves beyond what follows a backslash, and returns its kind.
func (s *scanner) skipEscape() lexer.TokenType {
	const octal, hex = "01234567", "0123456789abcdefABCDEF"
	c := s.text[s.at]
	s.at++
	switch {
	case c == 'x':
		s.skipDigits(hex, 2)
		return hexToken
	case c == 'u' && s.skipDigits(hex, 4), c == 'U' && s.skipDigits(hex, 8):
		return runeToken
	case '0' <= c && c <= '7':
		s.skipDigits(octal, 2)
		return octalToken
	}
	return letterToken
}

// skipDigits moves beyond at most limit digits, and reports whether there were any.
func (s *scanner) skipDigits(digits string, limit int) bool {
	start := s.at
	for s.at < min(len(s.text), start+limit) && strings.IndexByte(digits, s.text[s.at]) >= 0 {
		s.at++
	}
	return s.at > start
}
