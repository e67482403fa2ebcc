package gas

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"forthc/emit/arm64/isa"
	"forthc/emit/arm64/mir"
	"forthc/internal/source"
	"forthc/ir"
)

// heading says what a routine does to the stacks, and where its items live.
func (l *listing) heading(r *mir.Routine) {
	w := r.Source.Word
	if r.Source.Kernel != nil {
		lanes := ir.VectorBytes / r.Source.Kernel.Lane
		l.printf("\n// Rounds of a loop in %s, %d to a vector; x0 counts the vectors\n", plain(WordName(w)), lanes)
		return
	}
	if w.Import != nil {
		l.print("\n// The way into another part of the program, whose code the tokens then run\n")
		return
	}
	if r.Adapter {
		l.print("\n// The way into ", plain(WordName(w)), " for its token or the runtime\n")
		return
	}
	l.print("\n// ", plain(WordName(w)))
	if w.Comment != "" {
		l.print(" ", plain(strings.Join(strings.Fields(w.Comment), " ")))
	}
	if w.Pos.IsValid() {
		l.printf("  at %s:%d", plain(w.Pos.File.Name), w.Pos.Line())
	}
	if w.Specialized {
		l.print(", specialized")
	}
	l.print("\n")
	if r.IsCode() {
		l.print("//   effect:    on the stacks in memory, at dsp and fsp\n")
		return
	}
	l.print("//   effect:    ", describeEffect(r.Source.Sig), "\n")
	sig := r.Source.Sig
	l.field("arguments: ", describeItems(sig.In, sig.FIn, r.ForToken))
	l.field("results:   ", describeItems(sig.Out, sig.FOut, r.ForToken))
	l.field("locals:    ", describeLocations(r.Locations))
}

func (l *listing) field(title string, items []string) {
	const perLine = 8
	for chunk := range slices.Chunk(items, perLine) {
		l.print("//   ", title, strings.Join(chunk, ", "), "\n")
		title = strings.Repeat(" ", len(title))
	}
}

func describeEffect(e ir.Effect) string {
	deep := ""
	if e.Varies {
		deep = " ..."
	}
	text := "(" + deep + strings.Repeat(" x", e.In) + " --" + deep + strings.Repeat(" x", e.Out) + " )"
	if e.FIn+e.FOut > 0 {
		text += " ( F:" + strings.Repeat(" r", e.FIn) + " --" + strings.Repeat(" r", e.FOut) + " )"
	}
	if e.Varies {
		text += ", with ... in memory"
	}
	if e.NoReturn {
		text += ", and never returns"
	}
	return text
}

// describeItems returns the places of so many cells and floats, deepest first.
func describeItems(cells, floats int, inMemory bool) (places []string) {
	for i, r := range isa.ItemRegs(cells, floats) {
		pointer, depth := isa.DSP, cells-1-i
		if r.IsFloat() {
			pointer, depth = isa.FSP, depth+floats
		}
		switch {
		case !inMemory:
			places = append(places, r.String())
		case depth == 0:
			places = append(places, fmt.Sprintf("[%s]", pointer))
		default:
			places = append(places, fmt.Sprintf("[%s, #%d]", pointer, 8*depth))
		}
	}
	return places
}

// describeLocations returns an item for each local, such as "n in x0 or [x9, #8]".
func describeLocations(locations []mir.Location) []string {
	var items []string
	index := map[*ir.Local]int{}
	seen := map[mir.Location]bool{}
	for _, loc := range locations {
		if seen[loc] {
			continue
		}
		seen[loc] = true
		where := fmt.Sprintf("[x9, #%d]", loc.Offset)
		if loc.Reg != isa.NoReg {
			where = loc.Reg.String()
		}
		if i, ok := index[loc.Local]; ok {
			items[i] += " or " + where
			continue
		}
		index[loc.Local] = len(items)
		items = append(items, plain(loc.Local.Name)+" in "+where)
	}
	return items
}

// globalAt returns the name of what in reaches from a globals pointer, or "".
func globalAt(p *mir.Program, in *isa.Instr) string {
	i := slices.Index(isa.GlobalPointers[:], in.A)
	if i < 0 || in.IsIndexed() || in.Op != isa.Add && !in.Is(isa.Loads|isa.Stores) {
		return ""
	}
	if o := p.Module.Program.ObjectAt(uint64(p.Globals[i] + in.Imm)); o != nil && o.Kind < ir.TextObject {
		return o.Name
	}
	return ""
}

// WordName is what listings, backtraces and debuggers call w.
func WordName(w *ir.Word) string {
	switch {
	case w.Startup:
		return "top-level code"
	case w.Name == "":
		return ":noname"
	}
	return w.Name
}

// ownSite returns the innermost site of the chain that is in the program's own
// source, or else the outermost; nil if that has no position.
func ownSite(site *ir.Site) *ir.Site {
	for site != nil && site.Caller != nil && !isOwnPos(site.Pos) {
		site = site.Caller
	}
	if site == nil || !site.Pos.IsValid() {
		return nil
	}
	return site
}

func isOwnPos(pos source.Pos) bool { return pos.IsValid() && !pos.File.Library }

// sourceLine names a line of a file.
type sourceLine struct {
	file   *source.File
	number int
}

// quoter keeps the comment for each line, since finding the end of a very long
// line again for each instruction would take quadratic time.
type quoter map[sourceLine]string

// sourceComment shows the line of site, unless that is the line last shown.
func (l *listing) sourceComment(site *ir.Site, shown *sourceLine) {
	at := sourceLine{site.Pos.File, site.Pos.Line()}
	if at == *shown {
		return
	}
	*shown = at
	comment, ok := l.quotes[at]
	if !ok {
		text, _ := site.Pos.LineText()
		comment = "\t// " + plain(at.file.Name) + ":" + strconv.Itoa(at.number) + ": " + excerpt(string(text)) + "\n"
		l.quotes[at] = comment
	}
	l.print(comment)
}
