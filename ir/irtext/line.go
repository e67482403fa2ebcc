package irtext

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"forthc/internal/source"
)

// line scans one line of the text. A method that does not find what it wants fails the parse.
type line struct {
	file *source.File
	rest string // what has not been read; it starts with no blank
	stop int    // the offset in the file of the line's end
}

// splitLines returns the lines that hold more than a comment.
func splitLines(file *source.File) (lines []*line) {
	offset := 0
	for text := range strings.Lines(string(file.Text)) {
		trimmed := strings.TrimRightFunc(text, isBlank)
		l := &line{file: file, rest: trimmed, stop: offset + len(trimmed)}
		if l.skip(0); !l.atEnd() {
			lines = append(lines, l)
		}
		offset += len(text)
	}
	return lines
}

func isBlank(c rune) bool { return c <= ' ' }

func (l *line) pos() source.Pos { return source.Pos{File: l.file, Offset: l.stop - len(l.rest)} }

// skip returns the next n bytes, and goes past them and any blanks.
func (l *line) skip(n int) string {
	text := l.rest[:n]
	l.rest = strings.TrimLeftFunc(l.rest[n:], isBlank)
	return text
}

// peek returns the next token: a punctuation mark, or all up to one or to a blank.
func (l *line) peek() string {
	n := strings.IndexFunc(l.rest, func(c rune) bool { return isBlank(c) || strings.ContainsRune(`()[],:=\`, c) })
	if n < 0 {
		return l.rest
	}
	return l.rest[:max(n, 1)]
}

func (l *line) next() string { return l.skip(len(l.peek())) }

// accept goes past the next token if it is that one.
func (l *line) accept(token string) bool {
	found := l.peek() == token
	if found {
		l.next()
	}
	return found
}

func (l *line) expect(tokens ...string) {
	for _, token := range tokens {
		if !l.accept(token) {
			l.expected("`" + token + "`")
		}
	}
}

// choice reads one of the tokens, and returns its index.
func (l *line) choice(tokens ...string) int {
	i := slices.Index(tokens, l.peek())
	if i < 0 {
		l.expected("one of " + strings.Join(tokens, ", "))
	}
	l.next()
	return i
}

func (l *line) expected(what string) {
	if l.atEnd() {
		fail(l.pos(), "expected %s, found the end of the line", what)
	}
	fail(l.pos(), "expected %s, found %.40q", what, l.peek())
}

// atEnd reports whether no more than a comment is left.
func (l *line) atEnd() bool { return l.rest == "" || l.rest[0] == '\\' }

// end reads the end of the line, and returns the text of its comment.
func (l *line) end() string {
	if !l.atEnd() {
		l.expected("the end of the line")
	}
	l.accept(`\`)
	return l.remainder()
}

func (l *line) remainder() string { return l.skip(len(l.rest)) }

// atNumber reports whether the next token starts as a number does.
func (l *line) atNumber() bool {
	return l.rest != "" && strings.ContainsRune("$-0123456789", rune(l.rest[0]))
}

// cell reads a decimal number, or a hexadecimal one after a $.
func (l *line) cell() int64 {
	n, err := strconv.ParseInt(l.peek(), 10, 64)
	if digits, ok := strings.CutPrefix(l.peek(), "$"); ok {
		var u uint64
		u, err = strconv.ParseUint(digits, 16, 64)
		n = int64(u)
	}
	if err != nil {
		l.expected("a number of 64 bits")
	}
	l.next()
	return n
}

// number reads a cell from lo to hi.
func (l *line) number(what string, lo, hi int64) int {
	pos := l.pos()
	n := l.cell()
	if n < lo || n > hi {
		fail(pos, "%s must be from %d to %d", what, lo, hi)
	}
	return int(n)
}

// float reads a float, and returns its bits.
func (l *line) float() int64 {
	if l.accept("NaN") {
		l.expect("(")
		bits := l.cell()
		l.expect(")")
		return bits
	}
	x, err := strconv.ParseFloat(l.peek(), 64)
	if err != nil {
		l.expected("a float")
	}
	l.next()
	return int64(math.Float64bits(x))
}

// numbered reads a name such as b3, whose letter is one of those given and whose number is below limit.
func (l *line) numbered(what, letters string, limit int) (letter byte, n int) {
	if !l.atNumbered(letters) {
		l.expected(what)
	}
	token := l.peek()
	n, err := strconv.Atoi(token[1:])
	if err != nil || n >= limit {
		fail(l.pos(), "%.40s is out of range", token)
	}
	l.next()
	return token[0], n
}

func (l *line) atNumbered(letters string) bool {
	token := l.peek()
	return len(token) > 1 && strings.Contains(letters, token[:1]) && strings.Trim(token[1:], "0123456789") == ""
}

func (l *line) atString() bool { return strings.HasPrefix(l.rest, `"`) }

// quoted reads a string with Go's escapes.
func (l *line) quoted() string {
	literal, err := strconv.QuotedPrefix(l.rest)
	if err != nil {
		fail(l.pos(), "the string has no end, or a bad escape")
	}
	text, _ := strconv.Unquote(l.skip(len(literal)))
	return text
}

// label names a function: by its word, and by its place among those of that name, from 1.
type label struct {
	name string
	nth  int
}

func (l label) String() string {
	if l.nth == 1 {
		return l.name
	}
	return fmt.Sprintf("%s #%d", l.name, l.nth)
}

// unquotedName matches a name of one or more parts. ir.Labels quotes any other.
var unquotedName = regexp.MustCompile(`^[^\x00- ]+( ([a-zA-Z]{2}|[[;])[^\x00- ]*)*`)

func (l *line) label() label {
	key := label{nth: 1}
	switch {
	case l.rest == "":
		l.expected("a name")
	case l.atString():
		key.name = l.quoted()
	default:
		key.name = l.skip(len(unquotedName.FindString(l.rest)))
	}
	if l.atNumbered("#") {
		_, key.nth = l.numbered("", "#", math.MaxInt32)
	}
	return key
}
