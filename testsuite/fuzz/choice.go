package fuzz

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
)

// dice makes the random choices of one step.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0x666f727468))} }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

func (d dice) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

// tastes are the factors by which a style may scale the weight of a feature.
// With the first, it has a little of everything; with the last, much of very little.
var tastes = [][]int{{1}, {0, 1, 1, 4}, {0, 0, 1, 6}, {0, 0, 0, 0, 1, 8}}

func (w *writer) taste(feature string) int {
	style := rand.NewPCG(w.program.Style, 0).Uint64()
	factors := tastes[style%uint64(len(tastes))]
	return factors[rand.NewPCG(style, uint64(crc32.ChecksumIEEE([]byte(feature)))).Uint64()%uint64(len(factors))]
}

// draw returns an index, in proportion to the weights; 0 if there is nothing to choose from.
func (d dice) draw(count int, weight func(i int) int) int {
	weights, total := make([]int, count), 0
	for i := range weights {
		weights[i] = weight(i)
		total += weights[i]
	}
	n := d.IntN(max(1, total))
	for i := range weights {
		if n -= weights[i]; n < 0 {
			return i
		}
	}
	return 0
}

// phrase picks one of the choices that suits the style.
func (w *writer) phrase(choices ...string) string {
	return choices[w.draw(len(choices), func(i int) int { return w.taste(choices[i]) })]
}

// weighted is a choice that is made in proportion to its weight, as the style scales it.
type weighted struct {
	weight int
	write  func()
}

func (w *writer) choose(family string, choices []weighted) {
	choices[w.draw(len(choices), func(i int) int { return choices[i].weight * w.taste(fmt.Sprint(family, i)) })].write()
}

func (w *writer) number() int64 {
	if w.oneIn(3) {
		return w.favourites[w.IntN(len(w.favourites))] + int64(w.between(-1, 1))
	}
	return w.anyNumber()
}

// anyNumber returns a cell, most often a small one or one at a boundary.
func (d dice) anyNumber() int64 {
	switch d.IntN(8) {
	case 0:
		return int64(d.Uint64())
	case 1:
		return 1<<d.IntN(64) + int64(d.between(-1, 1))
	case 2:
		edges := []int{8, 12, 16, 31, 32, 63, 63}
		return (1<<edges[d.IntN(len(edges))] + int64(d.between(-2, 1))) * int64(1-2*d.IntN(2))
	case 3:
		return int64(d.between(-5000, 5000))
	case 4:
		return int64(uint64(1<<d.between(1, 63)-1) << d.IntN(40)) // a bit field
	default:
		return int64(d.between(-3, 10))
	}
}

func (w *writer) divisor() int64 {
	for {
		if n := w.number(); n != 0 && n != -1 {
			return n
		}
	}
}

func (d dice) float() string {
	if d.oneIn(4) {
		return d.oneOf("0e", "-0e", "1e", "-1e", "0.5e", "2e", "2.5e", "1e308", "-1e-308", "9007199254740993e",
			"0e 0e f/", "0e 0e f/", "0e 0e f/", "-1e 0e f/")
	}
	return fmt.Sprintf("%d.%de%d", d.between(-99, 99), d.IntN(1000), d.between(-2, 2))
}
