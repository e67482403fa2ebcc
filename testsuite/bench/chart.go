package main

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// The chart's measures, in pixels.
const (
	chartWidth  = 720
	labelWidth  = 120
	plotWidth   = 560
	titleHeight = 56
	rowHeight   = 20
)

// chart draws each program's ratio of instructions as an SVG bar, the best first.
func chart(results []result) string {
	results = slices.SortedStableFunc(slices.Values(results), func(a, b result) int { return cmp.Compare(a.ratio(), b.ratio()) })
	limit := math.Ceil(max(results[len(results)-1].ratio(), 1)*4) / 4
	x := func(ratio float64) float64 { return labelWidth + ratio/limit*plotWidth }
	bottom := titleHeight + rowHeight*len(results)

	var b strings.Builder
	put := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	put(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`, chartWidth, bottom+12)
	put(`<rect width="100%%" height="100%%" fill="white"/>`)
	put(`<text x="%d" y="22" font-size="14" font-weight="bold">Instructions executed under qemu, against gcc -O2 (less is better)</text>`, labelWidth)
	put(`<path d="M%.1f %dV%d" stroke="#999"/>`, x(1), titleHeight-6, bottom)
	put(`<text x="%.1f" y="%d" text-anchor="middle" fill="#555">gcc -O2 = 1</text>`, x(1), titleHeight-10)
	for i, r := range results {
		y, colour := titleHeight+i*rowHeight, "#2b6cb0"
		if r.ratio() >= 1.005 {
			colour = "#c05621"
		}
		put(`<text x="%d" y="%d" text-anchor="end">%s</text>`, labelWidth-8, y+13, html.EscapeString(r.name))
		put(`<rect x="%d" y="%d" width="%.1f" height="%d" fill="%s"/>`, labelWidth, y+1, x(r.ratio())-labelWidth, rowHeight-4, colour)
		put(`<text x="%d" y="%d" fill="white">%.2f</text>`, labelWidth+5, y+13, r.ratio())
	}
	put(`</svg>`)
	return b.String()
}
