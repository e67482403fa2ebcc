package testsuite

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"forthc/testsuite/harness"
)

// The examples on a page of the manual run in order, in one folder that starts with only examples/.
//
// A block of "forth" whose first line is "\ NAME.fs" is saved under that name,
// and one of "make" that starts with "# Makefile" likewise. In a block of
// "console", sh runs each line that starts with "$ ", and what it prints on both
// streams must be the lines that follow. There "..." on a line by itself stands
// for any lines, and within a line for any text. Other blocks are not run.
var (
	fenced    = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	fileName  = regexp.MustCompile(`^(?:\\ (\S+\.fs)|# (Makefile))\s`)
	prompt    = regexp.MustCompile(`(?m)^\$ `)
	linkToDoc = regexp.MustCompile(`\]\(([^):#]+)(?:#[^)]*)?\)`)
)

func manual(t *testing.T) []string {
	return append(harness.Glob(t, "../docs/*.md"), harness.Glob(t, "../README.md")...)
}

func TestDocs(t *testing.T) {
	for _, path := range manual(t) {
		t.Run(harness.Stem(path), func(t *testing.T) {
			t.Parallel()
			f := harness.NewFolder(t)
			if err := os.CopyFS(filepath.Join(f.Path, "examples"), os.DirFS("../examples")); err != nil {
				t.Fatal(err)
			}
			expectFile(t, path, fenced.ReplaceAllStringFunc(harness.Read(t, path), func(block string) string {
				m := fenced.FindStringSubmatch(block)
				if m[1] == "console" {
					return "```console\n" + replay(f, m[2]) + "```"
				}
				if name := fileName.FindStringSubmatch(m[2]); name != nil {
					f.Write(name[1]+name[2], m[2])
				}
				return block
			}))
		})
	}
}

// replay runs a transcript's commands, and returns it with the true output wherever it is wrong.
func replay(f *harness.Folder, transcript string) string {
	steps := prompt.Split(transcript, -1)
	if steps[0] != "" {
		f.T.Errorf("a console block must start with a command:\n%s", transcript)
	}
	for i := 1; i < len(steps); i++ {
		command, shown, _ := strings.Cut(steps[i], "\n")
		got := trimmed(f.Try("sh", "-c", "exec 2>&1; unset MAKELEVEL MAKEFLAGS; "+command).Stdout)
		if got != "" {
			got += "\n"
		}
		if !abridges(shown, got) {
			steps[i] = command + "\n" + got
		}
	}
	return strings.Join(steps, "$ ")
}

func abridges(shown, got string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(shown) {
		if line = strings.TrimRight(line, " \t\n"); strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`) + `\n`)
		}
	}
	return regexp.MustCompile(`^` + pattern.String() + `$`).MatchString(got)
}

func TestDocsLinkToFilesThatExist(t *testing.T) {
	code := regexp.MustCompile("`[^`\n]*`")
	for _, path := range manual(t) {
		prose := code.ReplaceAllString(fenced.ReplaceAllString(harness.Read(t, path), ""), "")
		for _, m := range linkToDoc.FindAllStringSubmatch(prose, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), m[1])); err != nil {
				t.Errorf("%s: %v", filepath.Base(path), err)
			}
		}
	}
}
