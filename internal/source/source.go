// Package source holds the text of Forth files and positions in it.
//
// Bytes as they were saved go in; text whose lines end in a single line feed
// comes out. Every later stage refers to that text through a Pos.
package source

import (
	"bytes"
	"fmt"
	"sort"
	"sync"
	"unicode/utf8"
)

// File is one loaded source file.
type File struct {
	Name    string // as the user would type it
	Text    []byte
	From    Pos  // the word that included it, if any
	Library bool // built into the compiler

	index  sync.Once
	starts []int // the offset of each line
}

// Pos is a byte offset in a file. The zero Pos means "nowhere".
type Pos struct {
	File   *File
	Offset int
}

// IsValid reports whether p is in a file.
func (p Pos) IsValid() bool { return p.File != nil }

// Line returns the number of p's line, from 1.
func (p Pos) Line() int {
	f := p.File
	f.index.Do(func() {
		f.starts = []int{0}
		for i, c := range f.Text {
			if c == '\n' {
				f.starts = append(f.starts, i+1)
			}
		}
	})
	return sort.SearchInts(f.starts, p.Offset+1)
}

// LineText returns p's line without its terminator, and p's offset in it.
func (p Pos) LineText() (line []byte, offset int) {
	number := p.Line()
	start := p.File.starts[number-1]
	line, _, _ = bytes.Cut(p.File.Text[start:], []byte{'\n'})
	return line, min(p.Offset-start, len(line))
}

// Column returns p's column in characters, from 1.
func (p Pos) Column() int {
	line, offset := p.LineText()
	return utf8.RuneCount(line[:offset]) + 1
}

// String returns "file:line:column".
func (p Pos) String() string {
	if !p.IsValid() {
		return "forthc"
	}
	return fmt.Sprintf("%s:%d:%d", p.File.Name, p.Line(), p.Column())
}
