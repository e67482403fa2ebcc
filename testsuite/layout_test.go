package testsuite

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"forthc/testsuite/harness"
)

const (
	maxFiles   = 25 // of a package, tests aside
	maxMethods = 70 // of a type
)

// layers lists the compiler's packages, lowest first, each with what it may import of those before it.
// An import goes by the end of its path. All but the first row may also import ir, graph, parallel and escape.
var layers = []struct{ packages, imports string }{
	{"internal/cache internal/graph internal/parallel internal/source regalloc", ""},
	{"ir", "source"},
	{"internal/diag runtime/forth", "source"},
	{"ir/cfg internal/escape parser internal/space internal/toolchain runtime/arm64", ""},
	{"ir/irtext", "source diag"},
	{"internal/toolchain/tooltest", "toolchain"},

	// The front end.
	{"internal/eval internal/effect", "source diag space"},
	{"internal/interp", "source diag parser space eval runtime/forth"},
	{"internal/check", "source diag parser effect"},
	{"internal/dispatch", "effect"},
	{"internal/partition", "source effect runtime/forth"},
	{"internal/lower", "source diag effect dispatch"},
	{"internal/stage/maywrite", "eval effect interp lower"},
	{"internal/stage/unfold", "eval effect interp"},
	{"internal/stage", "source diag space eval effect interp lower maywrite unfold runtime/forth"},

	// The optimizer.
	{"internal/opt/interval", ""},
	{"internal/opt/edit", "cfg interval"},
	{"internal/opt/alias", "cfg interval edit eval"},
	{"internal/opt/simplify", "cfg interval edit alias"},
	{"internal/opt/ranges internal/opt/loop", "cfg interval edit alias simplify"},
	{"internal/opt/memory", "cfg interval edit alias simplify ranges"},
	{"internal/opt/vector", "cfg interval edit alias simplify loop"},
	{"internal/opt/ipo", "cfg interval edit alias simplify ranges memory"},
	{"internal/opt", "edit alias simplify ranges memory loop vector ipo"},

	// The back end.
	{"emit/arm64/isa", "regalloc"},
	{"emit/arm64/mir", "regalloc isa"},
	{"emit/arm64/isel", "regalloc isa mir runtime/arm64"},
	{"emit/arm64/late", "regalloc isa mir"},
	{"emit/arm64/gas", "source isa mir runtime/arm64"},
	{"emit/arm64", "isa mir isel late gas"},

	{"internal/driver", "cache source diag stage check partition lower opt ipo emit/arm64 toolchain"},
	{"cmd/forthc", "cache source diag stage driver toolchain"},
}

// goPackages returns the source files of each package, tests aside, by its folder.
func goPackages(t *testing.T) map[string][]*ast.File {
	packages := map[string][]*ast.File{}
	err := fs.WalkDir(os.DirFS(".."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join("..", name), nil, parser.ParseComments|parser.SkipObjectResolution)
		packages[path.Dir(name)] = append(packages[path.Dir(name)], file)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return packages
}

func TestLayoutOfImports(t *testing.T) {
	packages := goPackages(t)
	var below []string
	for i, layer := range layers {
		allowed := strings.Fields(layer.imports)
		if i > 0 {
			allowed = append(allowed, "ir", "graph", "parallel", "escape")
		}
		for _, folder := range strings.Fields(layer.packages) {
			if packages[folder] == nil {
				t.Errorf("there is no package %s", folder)
			}
			for _, imported := range ownImports(packages[folder]) {
				names := func(end string) bool { return strings.HasSuffix("/"+imported, "/"+end) }
				if !slices.Contains(below, imported) || !slices.ContainsFunc(allowed, names) {
					t.Errorf("%s may not import %s", folder, imported)
				}
			}
			delete(packages, folder)
		}
		below = append(below, strings.Fields(layer.packages)...)
	}
	for folder := range packages {
		if !strings.HasPrefix(folder, "testsuite") {
			t.Errorf("%s has no row in the table of layers", folder)
		}
	}
}

// ownImports returns the folders of the project's packages that some files import.
func ownImports(files []*ast.File) (folders []string) {
	for _, file := range files {
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if folder, ok := strings.CutPrefix(imported, "forthc/"); ok && !slices.Contains(folders, folder) {
				folders = append(folders, folder)
			}
		}
	}
	return folders
}

func TestLayoutOfPackages(t *testing.T) {
	overview := harness.Read(t, "../docs/architecture.md")
	for folder, files := range goPackages(t) {
		if len(files) > maxFiles {
			t.Errorf("%s has %d source files; split it", folder, len(files))
		}
		if !slices.ContainsFunc(files, func(f *ast.File) bool { return f.Doc != nil }) {
			t.Errorf("%s has no package comment", folder)
		}
		if !strings.HasPrefix(folder, "testsuite/") && !strings.Contains(overview, "`"+folder+"`") {
			t.Errorf("docs/architecture.md lacks the package %s", folder)
		}
		for name, n := range countMethods(files) {
			if n > maxMethods {
				t.Errorf("%s: %s has %d methods; split it", folder, name, n)
			}
		}
	}
}

func countMethods(files []*ast.File) map[string]int {
	counts := map[string]int{}
	for _, file := range files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil {
				for node := range ast.Preorder(f.Recv.List[0].Type) {
					if name, ok := node.(*ast.Ident); ok {
						counts[name.Name]++
						break
					}
				}
			}
		}
	}
	return counts
}

// Capitals in a path stand for any name, as in testsuite/words/FILE.
func TestLayoutThatDocsName(t *testing.T) {
	named := regexp.MustCompile("`((?:cmd|emit|internal|ir|parser|regalloc|runtime|testsuite)/[-a-z0-9_./*]+)`")
	for _, page := range manual(t) {
		for _, m := range named.FindAllStringSubmatch(harness.Read(t, page), -1) {
			if found, _ := filepath.Glob(filepath.Join("..", m[1])); found == nil {
				t.Errorf("%s names %s, which does not exist", filepath.Base(page), m[1])
			}
		}
	}
}
