package diag

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	excerptSize = 120 // the most bytes of a source line that are shown
	excerptLead = 60  // how many of them come before the caret in a clipped line
	textSize    = 600 // the most bytes in a line of a message, which may quote a huge name
	tabSize     = 8
	ellipsis    = "..."
)

// excerpt is a source line as it is shown.
type excerpt struct {
	text          string
	indent, width int // of the word that it points to, in the terminal's columns
}

// newExcerpt points to the word at offset in line.
func newExcerpt(line []byte, offset int) excerpt {
	start, end := 0, len(line)
	if len(line) > excerptSize {
		start = runeStart(line, max(0, min(offset-excerptLead, len(line)-excerptSize)))
		end = runeStart(line, min(len(line), max(start, offset-excerptLead)+excerptSize))
	}
	wordEnd := offset
	for wordEnd < end && line[wordEnd] > ' ' {
		wordEnd++
	}

	var c canvas
	if start > 0 {
		c.write(ellipsis)
	}
	c.write(string(line[start:offset]))
	indent := c.column
	c.write(string(line[offset:wordEnd]))
	width := max(1, c.column-indent)
	c.write(string(line[wordEnd:end]))
	if end < len(line) {
		c.write(ellipsis)
	}
	return excerpt{text: strings.TrimRight(c.String(), " "), indent: indent, width: width}
}

// runeStart moves i back to the start of the UTF-8 sequence that it is in.
func runeStart[T string | []byte](text T, i int) int {
	for back := 0; back < utf8.UTFMax && back <= i && i < len(text); back++ {
		if utf8.RuneStart(text[i-back]) {
			return i - back
		}
	}
	return i
}

// canvas collects text that is safe to send to a terminal, and counts its columns.
type canvas struct {
	strings.Builder
	column int
}

func (c *canvas) write(text string) {
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = rune(text[0]) // Latin-1
		}
		text = text[size:]
		switch {
		case r == '\t':
			c.write(strings.Repeat(" ", tabSize-c.column%tabSize))
			continue
		case unicode.IsSpace(r):
			r = ' '
		case r < ' ':
			r += '␀' // its picture
		case !unicode.IsGraphic(r):
			r = utf8.RuneError
		}
		c.WriteRune(r)
		c.column += columns(r)
	}
}

func columns(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Me) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// Printable returns one line of text with no control characters, less its middle if it is very long.
func Printable(text string) string {
	if len(text) > textSize {
		text = text[:runeStart(text, textSize/2)] + ellipsis + text[runeStart(text, len(text)-textSize/2):]
	}
	var c canvas
	c.write(text)
	return c.String()
}

// printableLines indents the lines after the first, so that none looks like a new message.
func printableLines(text string) string {
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return strings.Join(lines, "\n    ")
}
