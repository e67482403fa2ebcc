package stage_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/stage"
	"forthc/ir"
)

func program(t *testing.T, text string) *ir.Program {
	t.Helper()
	p, messages := stage.LoadText(text, stage.Options{Fold: true})
	if p == nil {
		t.Fatal(messages)
	}
	return p
}

func TestOnlyDisguisedAddressesEscape(t *testing.T) {
	p := program(t, `
		variable first  1 30 lshift 2* drop
		create big 1000000 allot  here big - constant size  unused drop
		create text 3 c, align  text cell+ constant end  text end < drop
		: array create cells allot does> swap cells + ;  9 array a  5 3 a !
		create biased 1 ,  biased 800 - constant base0
		create tagged 1 ,  tagged 2* constant tag`)
	var escaped []string
	for _, o := range p.Objects {
		if o.Escaped && o.Name != "" {
			escaped = append(escaped, o.Name)
		}
	}
	if diff := cmp.Diff([]string{"tagged"}, escaped); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestProgramsCarryOnlyWhatTheyReach(t *testing.T) {
	p := program(t, `: unused 1 ;  : stored 2 ;  : ticked 3 ;  : called 4 ;  : maker create does> drop ;  maker made
		create actions ' stored ,  ' ticked drop  : main called actions @ execute ;`)
	for name, want := range map[string]bool{"unused": false, "ticked": false, "maker": false, "evaluate": false, "stored": true, "called": true} {
		if got := slices.ContainsFunc(p.Words, func(w *ir.Word) bool { return w.Name == name }); got != want {
			t.Errorf("the program holds %s: %t", name, got)
		}
	}
}

func TestDataSpaceIsMappedAsFarAsItCanBeClaimed(t *testing.T) {
	for text, want := range map[string]bool{
		`variable v`:                             false,
		`variable v  : room unused ;`:            false,
		`variable v  unused constant room`:       true,
		`variable v  : room key unused ;  room`:  true,
		`variable v  : ask unused drop ;  ask`:   true,
		`variable v  -1 (room-promised) !`:       false,
		`variable v  unused 0 (room-promised) !`: true,
	} {
		got := slices.ContainsFunc(program(t, text).Maps, func(r ir.Range) bool { return r.Contains(ir.DataBase + ir.RegionSize/2) })
		if got != want {
			t.Errorf("%s: the middle of data space is mapped: %t, want %t", text, got, want)
		}
	}
}
