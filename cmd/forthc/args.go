package main

import (
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"forthc/internal/diag"
	"forthc/internal/driver"
)

// endOfFlags is followed by the program's arguments in "run", and elsewhere by more files.
const endOfFlags = "--"

// normalize rewrites a command line as people type it for urfave/cli, which
// stops reading flags at the first file and knows nothing of -O2 or -Ilib.
// The result has the command, its flags, "--", the files, and for "run"
// another "--" and the program's arguments.
func normalize(app *cli.App, args []string) ([]string, error) {
	if len(args) == 1 {
		return nil, driver.Usagef("try \"forthc run FILE\", or \"forthc --help\"", "no command")
	}
	self, name, rest := args[0], args[1], args[2:]
	switch name {
	case "help", "--help", "-help", "-h":
		if len(rest) > 0 && app.Command(rest[0]) != nil {
			return []string{self, rest[0], "--help"}, nil
		}
		return []string{self, "--help"}, nil
	case "version", "--version", "-version", "-v", "-V":
		return []string{self, "--version"}, nil
	}
	at := slices.IndexFunc(args[1:], func(arg string) bool { return app.Command(arg) != nil })
	if at < 0 || at > 0 && !isFlag(name) {
		return nil, unknownCommand(app, name)
	}
	command := app.Command(args[1+at])
	flags, operands, err := separate(command, slices.Concat(args[1:1+at], args[2+at:]))
	if slices.Contains(flags, "--help") {
		return []string{self, command.Name, "--help"}, nil
	}
	return slices.Concat([]string{self, command.Name}, flags, []string{endOfFlags}, operands), err
}

func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

// separate gives each flag as "--name=value", apart from the operands.
func separate(command *cli.Command, args []string) (flags, operands []string, err error) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		switch {
		case arg == endOfFlags && command.Name == "run":
			return flags, append(operands, args[i:]...), nil
		case arg == endOfFlags:
			return flags, append(operands, args[i+1:]...), nil
		case !isFlag(arg):
			operands = append(operands, arg)
			continue
		case arg == "--help" || arg == "-help" || arg == "-h":
			return []string{"--help"}, nil, nil
		}
		flag, value, given := splitFlag(command, arg)
		switch {
		case flag == nil:
			return nil, nil, unknownFlag(command, arg)
		case !flag.TakesValue() && !given:
			value = "true"
		case flag.Names()[0] == "O" && !given && (i+1 == len(args) || !isLevel(args[i+1])):
			value = "2"
		case !given && i+1 < len(args):
			i++
			value = args[i]
		}
		if value == "" {
			return nil, nil, driver.Usagef("", "%s needs a value", strings.TrimSuffix(arg, "="))
		}
		if flag.Names()[0] == "O" {
			if !isLevel(value) {
				return nil, nil, driver.Usagef("the levels are -O0 and -O2", "there is no level -O%s", value)
			}
			value = strings.Replace(value, "s", "2", 1)
		}
		flags = append(flags, "--"+flag.Names()[0]+"="+value)
	}
	return flags, operands, nil
}

// isLevel accepts what habit types after -O. All but 0 mean the same.
func isLevel(text string) bool { return len(text) == 1 && strings.Contains("0123s", text) }

// splitFlag reads "--name", "--name=value", and a letter with its value attached.
func splitFlag(command *cli.Command, arg string) (flag cli.DocGenerationFlag, value string, given bool) {
	name, value, given := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
	if flag := findFlag(command, name); flag != nil {
		return flag, value, given
	}
	if flag := findFlag(command, arg[1:2]); flag != nil && flag.TakesValue() {
		return flag, arg[2:], true
	}
	return nil, "", false
}

func findFlag(command *cli.Command, name string) cli.DocGenerationFlag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag.(cli.DocGenerationFlag)
		}
	}
	return nil
}

func unknownCommand(app *cli.App, name string) error {
	names := commandNames(app)
	hint := "the commands are " + strings.Join(names, ", ")
	if isFlag(name) {
		return driver.Usagef(hint, "no command")
	}
	if near := diag.Closest(name, names); near != "" {
		hint = "did you mean " + near + "?"
	} else if _, err := os.Stat(name); err == nil {
		hint = "try \"forthc run " + name + "\" or \"forthc build " + name + "\""
	}
	return driver.Usagef(hint, "unknown command %s", name)
}

func unknownFlag(command *cli.Command, arg string) error {
	arg, _, _ = strings.Cut(arg, "=")
	var names []string
	for _, flag := range command.Flags {
		names = append(names, flag.Names()[0])
	}
	hint := "\"forthc " + command.Name + " --help\" lists the flags"
	if near := diag.Closest(strings.TrimLeft(arg, "-"), names); near != "" {
		hint = "did you mean --" + near + "?"
	} else if command.Name == "run" {
		hint += "; the program's own arguments go after --"
	}
	return driver.Usagef(hint, "forthc %s has no flag %s", command.Name, arg)
}
