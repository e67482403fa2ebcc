package arm64

import (
	"bytes"
	"encoding/binary"
	"math/rand"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/toolchain"
	"forthc/ir"
)

const mapSize = 64 << 10

// link builds the runtime with a driver from testdata.
func link(t *testing.T, driver string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", driver))
	if err != nil {
		t.Fatal(err)
	}
	needs := Needs{Maps: []ir.Range{{Addr: ir.DataBase, Size: mapSize}}, Symbols: map[string]bool{}, Strip: true}
	for _, name := range optional {
		needs.Symbols["rt."+name] = true
	}
	linker, err := toolchain.Tools{}.Linker()
	if err != nil {
		t.Fatal(err)
	}
	executable, err := linker.Link(t.Context(), []byte(Aliases+Text(needs)+string(text)), false)
	if err != nil {
		t.Fatal(err)
	}
	program := filepath.Join(t.TempDir(), "program")
	if err := os.WriteFile(program, executable, 0o700); err != nil {
		t.Fatal(err)
	}
	return program
}

func TestFaultsAreCaughtAgainAndAgain(t *testing.T) {
	var want []int64
	for _, code := range []int64{
		0, ir.StackOverflow, ir.StackUnderflow, ir.FloatOverflow, ir.FloatUnderflow,
		ir.ReturnOverflow, ir.ReturnUnderflow, ir.ReturnOverflow, ir.LocalsOverflow,
		ir.InvalidAddress, 2 * ir.InvalidAddress,
		ir.InvalidAddress, ir.InvalidAddress, ir.InvalidAddress, ir.InvalidAddress,
	} {
		want = append(want, code, 0, code, 0, code, 0)
	}
	want = append(want, ir.ReturnOverflow)

	program := link(t, "faults.s")
	for _, pages := range []string{"4096", "16384", "65536"} {
		cmd := exec.Command("qemu-aarch64", "-cpu", "cortex-a53", "-p", pages, program)
		out, err := cmd.Output()
		if cmd.ProcessState.ExitCode() != 1 {
			t.Errorf("pages of %s: %v, want status 1", pages, err)
		}
		got := make([]int64, len(out)/8)
		if _, err := binary.Decode(out, binary.LittleEndian, got); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("pages of %s:\n%s", pages, diff)
		}
	}
}

const windowSize = 1024

// request is one call that testdata/blocks.s makes, on a window of memory.
type request struct {
	Routine    uint64
	X0, X1, X2 uint64
	Addr       uint64
	Window     [windowSize]byte
}

// check is a request with what should come of it.
type check struct {
	request
	result int // -1 if there is none
	after  [windowSize]byte
}

// blockChecks tries each routine on n bytes at offsets a and b of a window.
func blockChecks(random *rand.Rand, addr uint64, a, b, n int) []check {
	var noise [windowSize]byte
	random.Read(noise[:])
	pa, pb, size := addr+uint64(a), addr+uint64(b), uint64(n)

	move := check{request{0, pa, pb, size, addr, noise}, -1, noise}
	copy(move.after[b:b+n], noise[a:a+n])

	fill := check{request{1, pa, size, 0x1a5, addr, noise}, -1, noise}
	copy(fill.after[a:], bytes.Repeat([]byte{0xa5}, n))

	var flat [windowSize]byte
	for range random.Intn(3) {
		flat[min(a+random.Intn(n+1), windowSize-1)] = 1 << random.Intn(8)
	}
	flat[max(a-1, 0)] = 1
	same := 0
	for same < n && flat[a+same] == flat[b+same] {
		same++
	}
	mismatch := check{request{2, pa, pb, size, addr, flat}, same, flat}

	wanted := slices.Max(append([]byte{1}, flat[a:min(a+n+1, windowSize)]...))
	find := check{request{3, pa, size, 0x100 | uint64(wanted), addr, flat}, n, flat}
	if at := bytes.IndexByte(flat[a:a+n], wanted); at >= 0 {
		find.result = at
		endless := find
		endless.X1 = 1<<64 - 1
		return []check{move, fill, mismatch, find, endless}
	}
	return []check{move, fill, mismatch, find}
}

// The windows are at both ends of a mapping, so a stray access is a fault.
func TestBlockRoutines(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	var checks []check
	for n := range 400 {
		last := windowSize - n
		near := 300 + random.Intn(64)
		for _, at := range [][2]int{
			{0, last}, {last, 0}, {near, near}, {near, near + 1}, {near + 1, near},
			{near, near + random.Intn(100)}, {near + random.Intn(100), near}, {random.Intn(last), random.Intn(last)},
		} {
			checks = append(checks, blockChecks(random, ir.DataBase, at[0], at[1], n)...)
			checks = append(checks, blockChecks(random, ir.DataBase+mapSize-windowSize, at[0], at[1], n)...)
		}
	}
	out := runRequests(t, checks)
	for _, c := range checks {
		result, after := int(binary.LittleEndian.Uint64(out)), out[8:8+windowSize]
		if c.result >= 0 && result != c.result || !bytes.Equal(after, c.after[:]) {
			t.Fatalf("routine %d on %#x, %#x, %#x gave %d, want %d; memory is right: %v",
				c.Routine, c.X0, c.X1, c.X2, result, c.result, bytes.Equal(after, c.after[:]))
		}
		out = out[8+windowSize:]
	}
}

// runRequests gives the driver a file, since a pipe may cut a read short.
func runRequests(t *testing.T, checks []check) []byte {
	t.Helper()
	var input []byte
	for _, c := range checks {
		for _, cell := range []uint64{c.Routine, c.X0, c.X1, c.X2, c.Addr} {
			input = binary.LittleEndian.AppendUint64(input, cell)
		}
		input = append(input, c.Window[:]...)
	}
	name := filepath.Join(t.TempDir(), "requests")
	if err := os.WriteFile(name, input, 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	cmd := exec.Command("qemu-aarch64", link(t, "blocks.s"))
	cmd.Stdin = file
	out, err := cmd.Output()
	if answers := len(out) / (8 + windowSize); err != nil || answers != len(checks) {
		t.Fatalf("%v after %d of %d answers", err, answers, len(checks))
	}
	return out
}
