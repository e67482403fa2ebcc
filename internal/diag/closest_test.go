package diag

import "testing"

func TestClosest(t *testing.T) {
	words := []string{"squire", "square", "dup", "drop", "swap", "VARIABLE", "+"}
	for name, want := range map[string]string{
		"sqaure": "square", "DPU": "dup", "varable": "VARIABLE", "swapp": "swap",
		"nosuch": "", "x": "", "dup": "",
	} {
		if got := Closest(name, words); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
