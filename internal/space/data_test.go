package space

import (
	"slices"
	"testing"

	"forthc/ir"
)

func TestRetreatEndsObjectsAndReusesTheirPlace(t *testing.T) {
	s := New()
	region := s.Regions[0]
	kept := region.Open("kept", ir.CreatedObject, region.Last().Body)
	here := kept.Body + 24
	first := region.Open("first", ir.CreatedObject, here)
	region.Touch(first.Body + 100)
	second := region.Open("second", ir.CreatedObject, first.Body+100)

	if changed := region.Retreat(here); !slices.Equal(changed, []*ir.Object{second, first, kept}) {
		t.Errorf("the retreat changes %v", changed)
	}
	if !s.HasEnded(first) || s.HasEnded(kept) || kept.End() != region.End() {
		t.Errorf("the objects above HERE must end, and the one that it falls in must be open")
	}
	again := region.Open("again", ir.CreatedObject, here)
	if found := s.ObjectsIn(first.Range); again.Body != first.Body || !slices.Equal(found, []*ir.Object{again}) {
		t.Errorf("the next body is at $%x, not at $%x, and %v lie there", again.Body, first.Body, found)
	}
}

func TestAJoinedHeadFollowsItsTail(t *testing.T) {
	region := New().Regions[0]
	head := region.Open("value", ir.ValueObject, region.Last().Body)
	tail := region.Fix(8)
	if tail.Body != head.Body+8 || head.Overlaps(tail.Range) {
		t.Fatalf("the tail %v does not follow %v directly", tail.Range, head.Range)
	}
	region.Join(head)
	next := region.Open("next", ir.CreatedObject, tail.Body+40)
	if !head.Covers(tail.Range) || head.Overlaps(next.Range) {
		t.Errorf("%v must cover %v, and end before %v", head.Range, tail.Range, next.Range)
	}
}
