package gas

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// output is where the text goes. Its methods leave errors to Flush, which reports the first.
type output struct{ *bufio.Writer }

func newOutput(w io.Writer) output { return output{bufio.NewWriterSize(w, 1<<16)} }

func (o output) printf(format string, args ...any) { _, _ = fmt.Fprintf(o, format, args...) }

func (o output) print(texts ...string) {
	for _, text := range texts {
		_, _ = o.WriteString(text)
	}
}

// commentWidth is the most bytes of source text that one comment shows.
const commentWidth = 120

func excerpt(text string) string {
	text = strings.TrimSpace(text)
	if len(text) <= commentWidth {
		return plain(text)
	}
	end := commentWidth
	for end > commentWidth-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return plain(text[:end]) + " ..."
}

// plain makes text safe in a comment: valid UTF-8, with nothing that ends a line.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// quoted returns text as a string for the assembler.
func quoted(text string) string {
	b := []byte{'"'}
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\':
			b = append(b, '\\', c)
		case c < ' ' || c > '~':
			b = append(b, '\\', '0'+c>>6, '0'+c>>3&7, '0'+c&7)
		default:
			b = append(b, c)
		}
	}
	return string(append(b, '"'))
}
