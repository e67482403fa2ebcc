package maywrite

import (
	"maps"
	"math/rand/v2"
	"testing"
)

// A visit must reach each member that its pass has not reached since the member was renewed, and nothing else than members.
func TestVisitsMissNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	sets, models := []*idSet{nil}, []map[int]bool{{}}
	var v visitor
	seen := [2]map[int]bool{{}, {}}
	for range 3000 {
		i, j, id := r.IntN(len(sets)), r.IntN(len(sets)), r.IntN(40)*r.IntN(40)*r.IntN(3)
		model := maps.Clone(models[i])
		switch r.IntN(5) {
		case 0, 1:
			maps.Copy(model, models[j])
			model[id] = true
			sets, models = append(sets, sets[i].union(sets[j]).with(id)), append(models, model)
		case 2:
			v.renew(id)
			delete(seen[0], id)
			delete(seen[1], id)
		default:
			pass := j % 2
			v.visit(sets[i], pass, func(id int) {
				if seen[pass][id] = true; !model[id] {
					t.Fatalf("%d is visited, but is no member", id)
				}
			})
			for id := range model {
				if !seen[pass][id] || !sets[i].has(id) {
					t.Fatalf("%d is missed", id)
				}
			}
		}
	}
}

func TestAChainOfSetsIsVisitedInLinearTime(t *testing.T) {
	const length = 20_000
	var v visitor
	var set *idSet
	visits := 0
	for id := range length {
		set = set.with(id)
		v.renew(0)
		v.visit(set, 0, func(int) { visits++ })
	}
	if most := 2 * length << leafBits; visits < length || visits > most {
		t.Errorf("there are %d visits, want at most %d", visits, most)
	}
}
