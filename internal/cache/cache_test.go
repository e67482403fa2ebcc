package cache

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// get asks c for the entry of some inputs, checks what it holds, and reports whether that was computed.
func get(t *testing.T, c Cache, inputs ...string) (computed bool) {
	t.Helper()
	want, parts := bytes.Repeat(fmt.Appendf(nil, "%q", inputs), 1000), make([][]byte, len(inputs))
	for i, input := range inputs {
		parts[i] = []byte(input)
	}
	got, err := c.Get(func() ([]byte, error) { computed = true; return want, nil }, parts...)
	if err != nil || !bytes.Equal(got, want) {
		t.Errorf("the entry for %q is wrong; the error is %v", inputs, err)
	}
	return computed
}

func files(t *testing.T, c Cache) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(string(c), "*"))
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func TestEntryIsComputedOnceForItsInputs(t *testing.T) {
	c := At(filepath.Join(t.TempDir(), "not", "yet"))
	for _, inputs := range [][]string{{"ab", "c"}, {"a", "bc"}, {"abc"}, {"abc", ""}} {
		if !get(t, c, inputs...) || get(t, c, inputs...) {
			t.Errorf("%q was not computed exactly once", inputs)
		}
	}
}

func TestAnotherCompilerHasItsOwnEntries(t *testing.T) {
	c, own := At(t.TempDir()), compiler
	defer func() { compiler = own }()
	get(t, c, "input")
	for _, identity := range [][]byte{[]byte("another"), nil, nil} {
		if compiler = func() []byte { return identity }; !get(t, c, "input") {
			t.Errorf("the compiler %q was given an entry", identity)
		}
	}
}

func TestFailureIsNotKept(t *testing.T) {
	c, failure := At(t.TempDir()), errors.New("no assembler")
	if _, err := c.Get(func() ([]byte, error) { return nil, failure }, []byte("input")); !errors.Is(err, failure) || !get(t, c, "input") {
		t.Errorf("the error is %v, or it was kept", err)
	}
}

func TestDamagedEntryIsReplaced(t *testing.T) {
	other := At(t.TempDir())
	get(t, other, "other input")
	for name, damage := range map[string]func([]byte) []byte{
		"empty":       func([]byte) []byte { return nil },
		"cut short":   func(entry []byte) []byte { return entry[:len(entry)/2] },
		"longer":      func(entry []byte) []byte { return append(entry, 0) },
		"flipped bit": func(entry []byte) []byte { entry[len(entry)-1] ^= 1; return entry },
		"another's":   func([]byte) []byte { return read(files(t, other)[0]) },
	} {
		c := At(t.TempDir())
		get(t, c, "input")
		path := files(t, c)[0]
		if err := os.WriteFile(path, damage(read(path)), 0o600); err != nil {
			t.Fatal(err)
		}
		if !get(t, c, "input") || get(t, c, "input") {
			t.Errorf("%s: the entry was not computed exactly once more", name)
		}
	}
}

func TestPlaceThatCannotBeWritten(t *testing.T) {
	blocked := At(t.TempDir())
	get(t, blocked, "input")
	entry, file := files(t, blocked)[0], filepath.Join(t.TempDir(), "file")
	if err := errors.Join(os.Remove(entry), os.MkdirAll(filepath.Join(entry, "full"), 0o700), os.WriteFile(file, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	for _, c := range []Cache{blocked, At(file), At(filepath.Join(file, "below")), At(Off)} {
		if get(t, c, "input"); !get(t, c, "input") {
			t.Errorf("%q has kept an entry", c)
		}
	}
	if left := files(t, blocked); len(left) != 1 {
		t.Errorf("a failed write has left %q", left)
	}
}

func TestEntriesUsedLongestAgoGo(t *testing.T) {
	c, long := At(t.TempDir()), time.Now().Add(-time.Hour)
	foreign := filepath.Join(string(c), strings.Repeat("0", 64))
	for _, path := range []string{foreign, foreign + ".forthc.123"} {
		if err := os.WriteFile(path, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	get(t, c, "used")
	get(t, c, "unused")
	for _, path := range files(t, c) {
		if err := os.Chtimes(path, long, long); err != nil {
			t.Fatal(err)
		}
	}
	get(t, c, "used")
	for i := range MaxEntries - 1 {
		get(t, c, fmt.Sprint(i))
	}
	if left := files(t, c); len(left) != MaxEntries+1 || left[0] != foreign {
		t.Errorf("these are left: %q", left)
	}
	if get(t, c, "used") || !get(t, c, "unused") {
		t.Error("the wrong entry has gone")
	}
}

func TestParallelUse(t *testing.T) {
	c := At(t.TempDir())
	var all sync.WaitGroup
	for range 8 {
		all.Add(1)
		go func() {
			defer all.Done()
			for i := range 2 * MaxEntries {
				get(t, c, fmt.Sprint(i))
			}
		}()
	}
	all.Wait()
	if get(t, c, "last"); len(files(t, c)) > MaxEntries {
		t.Errorf("%d files are left", len(files(t, c)))
	}
}
