package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"forthc/internal/driver"
	"forthc/internal/stage"
)

const description = `forthc turns Forth-2012 and Gforth programs into small static ARM64 Linux executables.
Files load in order, - is standard input, and flags may stand before or after them.

Examples:
   forthc run hello.fs               compile and run
   forthc run wc.fs -- notes.txt     the same, with arguments
   forthc build --strip wc.fs        write the executable wc
   forthc asm --word gcd hello.fs    show one word's assembly
   forthc check --werror wc.fs       check stack effects

Exit status: 0 for success, 1 for a fault in the program, 2 for a fault in the command
or the toolchain, 3 for a bug in forthc. "forthc run" passes on the program's status.`

func newApp() *cli.App {
	return &cli.App{
		Name:        "forthc",
		Usage:       "compile Forth to ARM64 executables",
		UsageText:   "forthc COMMAND [flags] FILE...",
		Description: description,
		Version:     version,
		Commands:    commands(),

		HideHelpCommand:           true,
		DisableSliceFlagSeparator: true, // a comma is part of a folder's or a word's name
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              usageError,
	}
}

func commands() []*cli.Command {
	all := []*cli.Command{{
		Name:  "build",
		Usage: "write an executable",
		Description: `The executable is named after the first file, and goes in the working folder.

Examples:
   forthc build prog.fs
   forthc build -O0 -g -o prog-debug prog.fs
   forthc build -I lib --depfile prog.d --strip util.fs prog.fs`,
		Flags: slices.Concat([]cli.Flag{
			outputFlag("write the executable to `FILE`, or into a folder"),
			&cli.StringFlag{Name: "depfile", TakesFile: true, Usage: "write the sources to `FILE`, as a rule for Make or Ninja"},
		}, codeFlags(), sourceFlags(), toolFlags()),
		Action: build,
	}, {
		Name:      "run",
		Usage:     "compile a program and run it",
		UsageText: "forthc run [flags] FILE... [-- ARGUMENT...]",
		Description: `The program runs natively on ARM64 Linux, and elsewhere under qemu-aarch64.
It gets this command's streams, and its exit status is this command's.

Examples:
   forthc run prog.fs -- input.txt
   echo '2 3 + . cr' | forthc run -`,
		Flags: slices.Concat([]cli.Flag{outputFlag("also keep the executable, as `FILE`")}, codeFlags(), sourceFlags(), toolFlags(), []cli.Flag{
			&cli.StringFlag{Name: "qemu", EnvVars: []string{"FORTHC_QEMU"}, TakesFile: true, Usage: "run the program under `COMMAND`"},
		}),
		Action: run,
	}, {
		Name:  "asm",
		Usage: "print annotated assembly",
		Description: `Without --word, the text is a whole program for GNU as.

Examples:
   forthc asm --word gcd prog.fs
   forthc asm -O0 -o prog.s prog.fs`,
		Flags:  slices.Concat(viewFlags(), codeFlags(), sourceFlags()),
		Action: assembly,
	}, {
		Name:  "ir",
		Usage: "print the intermediate representation",
		Description: "The passes, in order: " + strings.Join(driver.Stages(), ", ") + `.

Examples:
   forthc ir --word gcd --after lower prog.fs
   forthc ir --word gcd --inlining prog.fs
   forthc ir --word gcd --dot prog.fs | dot -Tsvg > gcd.svg`,
		Flags: slices.Concat(viewFlags(), []cli.Flag{
			&cli.StringFlag{Name: "after", Usage: "stop after `PASS`"},
			toggle("dot", "draw the control-flow graphs, in Graphviz's language"),
			toggle("inlining", "say of each call whether it is inlined, and why"),
		}, codeFlags(), sourceFlags()),
		Action: showIR,
	}, {
		Name:  "check",
		Usage: "report errors and warnings, and write nothing",
		Description: `Compares each word's inferred stack effect with its stack comment.

Examples:
   forthc check --werror prog.fs
   forthc check --effects prog.fs
   forthc check --staging prog.fs`,
		Flags: slices.Concat([]cli.Flag{
			toggle("effects", "list each word's inferred stack effect"),
			toggle("staging", "list what the build defers, skips and assumes"),
		}, levelFlags(), sourceFlags()),
		Action: checkOnly,
	},
		printed("completion", "print the completion script for a shell", "bash|zsh|fish", completion),
		printed("manual", "print the manual page, for man -l", "", manualPage),
	}
	for _, c := range all {
		if c.UsageText == "" {
			c.UsageText = "forthc " + c.Name + " [flags] FILE..."
		}
		c.HideHelpCommand = true // so that a file may be named h
		c.OnUsageError = usageError
	}
	return all
}

func commandNames(app *cli.App) []string {
	var names []string
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	return names
}

func usageError(_ *cli.Context, err error, _ bool) error {
	return driver.Usagef("forthc --help lists the commands and flags", "%v", err)
}

func toggle(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true, Usage: usage}
}

// sourceFlags say how to read the program.
func sourceFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "include", Aliases: []string{"I"}, TakesFile: true, KeepSpace: true, Usage: "also look for included files in `DIR`"},
		&cli.StringFlag{Name: "entry", Usage: "run `WORD` after the top-level code, in place of main"},
		&cli.Int64Flag{Name: "max-steps", Value: stage.DefaultMaxSteps, Usage: "let a word take `N` steps at build time"},
		toggle("no-interpreter", "fail if part of the source would be left to the run-time interpreter"),
		toggle("werror", "treat warnings as errors"),
	}
}

func levelFlags() []cli.Flag {
	return []cli.Flag{&cli.IntFlag{Name: "O", Value: 2, Usage: "optimize at `LEVEL`: -O0 not at all, -O2 fully"}}
}

// codeFlags say what code to generate.
func codeFlags() []cli.Flag {
	return append(levelFlags(),
		toggle("g", "add DWARF lines and locals, for GDB"),
		toggle("strip", "leave out the symbols and the table for backtraces"),
		toggle("verify", "have the compiler check its own work after each pass"),
	)
}

func viewFlags() []cli.Flag {
	return []cli.Flag{
		outputFlag("write to `FILE`, not to standard output"),
		&cli.StringSliceFlag{Name: "word", Usage: "show only the word `NAME`, even if it is inlined or unused"},
		toggle("linked", "show just the words that the executable holds, with the library's"),
	}
}

func toolFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "as", EnvVars: []string{"FORTHC_AS"}, TakesFile: true, Usage: "assemble with `COMMAND`: GNU as, llvm-mc or clang"},
		&cli.StringFlag{Name: "ld", EnvVars: []string{"FORTHC_LD"}, TakesFile: true, Usage: "link with `COMMAND`: GNU ld or ld.lld"},
	}
}
