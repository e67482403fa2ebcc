package diag

import "strings"

// longestSuggestion bounds the work of Closest; no one mistypes a longer name.
const longestSuggestion = 64

// Closest returns the candidate that name is most likely a misspelling of, or
// "" if none is near. Case is ignored, and of two that are as near the earlier wins.
func Closest(name string, candidates []string) string {
	// Short Forth names are all one edit apart, so a guess among them is noise.
	if len(name) < 3 || len(name) > longestSuggestion {
		return ""
	}
	name = strings.ToLower(name)
	edits := min((len(name)+1)/3, 3)
	best, least := "", edits*editCost+1
	for _, candidate := range candidates {
		if gap := len(candidate) - len(name); gap < -edits || gap > edits {
			continue
		}
		if cost := distance(name, strings.ToLower(candidate)); 0 < cost && cost < least {
			best, least = candidate, cost
		}
	}
	return best
}

// Swapping two letters is the likeliest slip, so it costs a little less.
const editCost, swapCost = 4, 3

// distance returns the cost of the edits that turn a into b.
func distance(a, b string) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j * editCost
	}
	for i := range len(a) {
		older, above, row = above, row, older
		row[0] = (i + 1) * editCost
		for j := range len(b) {
			cost := above[j]
			if a[i] != b[j] {
				cost = min(cost, above[j+1], row[j]) + editCost
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				cost = min(cost, older[j-1]+swapCost)
			}
			row[j+1] = cost
		}
	}
	return row[len(b)]
}
