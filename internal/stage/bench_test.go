package stage

import (
	"testing"

	"forthc/internal/source"
)

// BenchmarkLibrary measures what every build pays before it reads the program.
func BenchmarkLibrary(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, messages := LoadFiles([]*source.File{{Name: "empty.fs"}}, Options{}); len(messages) > 0 {
			b.Fatal(messages)
		}
	}
}
