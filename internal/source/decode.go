package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"
)

// sampleSize is how much of a file's start tells what kind of file it is.
const sampleSize = 4096

// Decode makes a File of bytes as an editor saved them. It may keep data.
//
// UTF-16 and UTF-32 become UTF-8. All other bytes stay as they are, so that a
// string in Latin-1 prints the bytes that it prints under Gforth. Lines come to
// end in a line feed, and a byte-order mark and a last Ctrl-Z are dropped.
func Decode(name string, data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, readError(name, fmt.Errorf("it is too large: the limit on a source file is %d MiB", MaxSize>>20))
	}
	text := bytes.TrimPrefix(narrow(data), []byte("\ufeff"))
	if isBinary(text) {
		return nil, readError(name, errors.New("it is a binary file, not Forth source text"))
	}
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	if trimmed := bytes.TrimRight(text, "\n"); bytes.HasSuffix(trimmed, []byte("\x1a")) {
		text = bytes.TrimRight(trimmed, "\x1a")
	}
	return &File{Name: name, Text: text}, nil
}

// narrow converts data to UTF-8 if its characters are wider than a byte.
func narrow(data []byte) []byte {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		switch {
		case len(data) >= 4 && order.Uint32(data) == 0xfeff:
			return fromUTF32(data, order)
		case len(data) >= 2 && (order.Uint16(data) == 0xfeff || isUnmarkedUTF16(data, order)):
			return fromUTF16(data, order)
		}
	}
	return data
}

// isUnmarkedUTF16 reports whether most of data is ASCII text in 16-bit units.
func isUnmarkedUTF16(data []byte, order binary.ByteOrder) bool {
	units, ascii := min(len(data), sampleSize)/2, 0
	for i := range units {
		if unit := order.Uint16(data[2*i:]); '\t' <= unit && unit <= '~' {
			ascii++
		}
	}
	return len(data)%2 == 0 && 2*ascii > units
}

func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return []byte(string(utf16.Decode(units)))
}

func fromUTF32(data []byte, order binary.ByteOrder) []byte {
	var text []byte
	for ; len(data) >= 4; data = data[4:] {
		text = utf8.AppendRune(text, rune(order.Uint32(data)))
	}
	return text
}

// isBinary reports whether text starts with too many of the control characters
// that no editor saves. A stray one is only a blank.
func isBinary(text []byte) bool {
	sample, odd := text[:min(len(text), sampleSize)], 0
	for _, c := range sample {
		if c < '\a' || c > '\r' && c < ' ' && c != 0x1a && c != 0x1b {
			odd++
		}
	}
	return odd >= 2 && odd*32 > len(sample)
}
