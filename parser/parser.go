// Package parser turns source text into forms.
//
// Forth has no fixed grammar, since any word may read the text after it. So
// the text interpreter asks for one form at a time: a slice of text goes in,
// and the form comes out with the offset at which it ended. All offsets are
// relative to that slice.
//
// Plain names come straight from [Name], and [ParseNumber] reads one as a number.
// Each structured form (a locals block, a stack comment, a string with escapes,
// a CODE body) has a scanner, which stops at the form's terminator, and a
// participle grammar over its tokens.
//
// Like all of forthc's packages, this is the compiler's inside, not a library.
package parser

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// MaxTokens is the most tokens that one form may have.
const MaxTokens = 1 << 18

// AtOpener is the Offset of an error about the word that opened the form.
const AtOpener = -1

// Error is a fault in a form.
type Error struct {
	Offset int // in the text given, or AtOpener
	Text   string
}

func (e *Error) Error() string { return e.Text }

func errorAt(offset int, format string, args ...any) *Error {
	return &Error{Offset: offset, Text: fmt.Sprintf(format, args...)}
}

// The kinds of token, for all forms.
const (
	nameToken lexer.TokenType = iota + 1
	typeToken
	bufferToken
	sizeToken
	barToken
	dashesToken
	closeToken
	textToken
	letterToken
	hexToken
	octalToken
	runeToken
	stackToken
	quotedToken
)

// definition names the kinds of token for the grammars.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": nameToken, "Type": typeToken, "Buffer": bufferToken,
		"Size": sizeToken, "Bar": barToken, "Dashes": dashesToken, "Close": closeToken,
		"Text": textToken, "Letter": letterToken, "Hex": hexToken, "Octal": octalToken,
		"Rune": runeToken, "Stack": stackToken, "Quoted": quotedToken,
	}
}

// Lex refuses a whole file: what a token is depends on the word before it.
func (definition) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("only one form of Forth can be lexed at a time")
}

// scanner is the lexer of one form. It first collects the form's tokens, and
// then hands them to participle, which always reads to the end of its input.
type scanner struct {
	text   []byte
	at     int
	tokens []lexer.Token
}

// Next gives participle the next token.
func (s *scanner) Next() (lexer.Token, error) {
	if len(s.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: s.at}), nil
	}
	token := s.tokens[0]
	s.tokens = s.tokens[1:]
	return token, nil
}

// emit adds the token text[start:end]. It keeps one more than MaxTokens, which
// is enough for parse to refuse the form.
func (s *scanner) emit(kind lexer.TokenType, start, end int) {
	if len(s.tokens) <= MaxTokens {
		s.tokens = append(s.tokens, lexer.Token{Type: kind, Value: string(s.text[start:end]), Pos: lexer.Position{Offset: start}})
	}
}

// lastIs reports whether the latest token is of the given kind.
func (s *scanner) lastIs(kind lexer.TokenType) bool {
	return len(s.tokens) > 0 && s.tokens[len(s.tokens)-1].Type == kind
}

// grammar builds the parser of G on first use, since most builds need only some.
func grammar[G any]() func() *participle.Parser[G] {
	return sync.OnceValue(func() *participle.Parser[G] {
		return participle.MustBuild[G](participle.Lexer(definition{}))
	})
}

// parse runs a grammar over the tokens of s. The form is named in errors.
func parse[G any](p *participle.Parser[G], s *scanner, form string) (*G, error) {
	if len(s.tokens) > MaxTokens {
		return nil, errorAt(AtOpener, "this %s has more than %d parts", form, MaxTokens)
	}
	tokens, err := lexer.Upgrade(s)
	if err != nil {
		return nil, err
	}
	tree, err := p.ParseFromLexer(tokens)
	var unexpected *participle.UnexpectedTokenError
	if errors.As(err, &unexpected) {
		token := unexpected.Unexpected
		return nil, errorAt(token.Pos.Offset, "%s is out of place in this %s", token, form)
	} else if err != nil {
		return nil, errorAt(AtOpener, "this %s is malformed", form)
	}
	return tree, nil
}
