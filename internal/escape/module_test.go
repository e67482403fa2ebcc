package escape_test

import (
	"strings"
	"testing"

	"forthc/internal/escape"
	"forthc/internal/source"
	"forthc/ir"
	"forthc/ir/irtext"
)

// A, B and C stand for the addresses of three objects in a row. The first cell of P points into B.
const prelude = `
object $40000000 64 created "a"
object $40000040 64 created "b"
object $40000080 64 created "c"
object $400000c0 64 created "p"
data $400000c0 $40000040
relocation $400000c0 $40000040

func fetch ( 1 -- 1 )
b0(v0):
  v1 = load v0
  return v1

func minus ( 2 -- 1 )
b0(v0, v1):
  v2 = sub v0, v1
  return v2

func root ( 1 -- 1 )
b0(v0):
`

var addresses = strings.NewReplacer("A", "&$40000000", "B", "&$40000040", "C", "&$40000080", "P", "&$400000c0", "; ", "\n")

func TestExposures(t *testing.T) {
	for code, want := range map[string]string{
		"v1 = load A[8]; store v0, B; return v1":                           "",
		"v1 = add v0, A; v2 = load v1; return v2":                          "a:indexed",
		"v1 = add v0, A; v2 = and v1, -8; v3 = load v2; return v3":         "a:indexed",
		"v1 = ult A, C; return v1":                                         "a:indexed c:indexed",
		"v1 = or A, 1; return v1":                                          "a:escaped",
		"return A":                                                         "a:escaped",
		"store A, v0; return 0":                                            "a:escaped",
		"v1 = load A[128]; return v1":                                      "a:escaped c:escaped",
		"v1 = sub C, A; return v1":                                         "a:escaped b:escaped c:escaped",
		"v1 = sub C, A; v2 = lt v1, 9; return v2":                          "a:indexed c:indexed",
		"move A, v0, 136; return 0":                                        "a:escaped b:escaped c:escaped",
		"v1 = load P[8]; return v1":                                        "",
		"v1 = load P; return v1":                                           "b:escaped",
		"v1 = load8 P[3]; return v1":                                       "b:escaped",
		"v1 = select v0, A, C; v2 = load v1; return v2":                    "a:lent c:lent",
		"v1 = call fetch A; v2 = result 0 v1; return v2":                   "a:lent",
		"v1 = call minus A[9], A; v2 = result 0 v1; store v0, B; return 0": "a:indexed",
		"v1 = call minus C, A; return 0":                                   "a:escaped b:escaped c:escaped",
		"goto b1(A); b1(v1):; store 0, v1; v2 = add v1, 8; goto b1(v2)":    "a:indexed",
	} {
		m, err := irtext.Parse(&source.File{Name: "t.ir", Text: []byte(prelude + addresses.Replace(code))})
		if err != nil {
			t.Fatalf("%s: %v", code, err)
		}
		found := escape.OfModule(m, func(f *ir.Func) bool { return f.Word.Name == "root" })
		var got []string
		for _, o := range m.Program.Objects {
			if e := found.Exposure(o); e != escape.Private {
				got = append(got, o.Name+[...]string{escape.Indexed: ":indexed", escape.Lent: ":lent", escape.Escaped: ":escaped"}[e])
			}
		}
		if got := strings.Join(got, " "); got != want {
			t.Errorf("%s\n\tgives %q, want %q", code, got, want)
		}
	}
}
