package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"forthc/internal/cache"

	"forthc/internal/driver"
)

// The manual page and the completions are made from the table of commands, so they cannot fall behind it.

// printed is a command that writes a text about forthc itself.
func printed(name, usage, operand string, text func(*cli.Context) (string, error)) *cli.Command {
	return &cli.Command{Name: name, Usage: usage, UsageText: strings.TrimSpace("forthc " + name + " " + operand),
		Action: func(c *cli.Context) error {
			s, err := text(c)
			if err != nil {
				return err
			}
			return write(nil, driver.Output{Path: driver.Stdio, Data: driver.Bytes([]byte(s))})
		}}
}

var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`)

func manualPage(c *cli.Context) (string, error) {
	var b strings.Builder
	prose := func(text string) {
		for _, paragraph := range strings.Split(roff.Replace(text), "\n\n") {
			if strings.HasPrefix(paragraph, "Examples:") {
				paragraph = ".nf\n" + paragraph + "\n.fi"
			}
			fmt.Fprintf(&b, ".PP\n%s\n", paragraph)
		}
	}
	fmt.Fprintf(&b, ".TH FORTHC 1 \"\" \"forthc %s\"\n.SH NAME\nforthc \\- %s\n", c.App.Version, c.App.Usage)
	fmt.Fprintf(&b, ".SH SYNOPSIS\n%s\n.SH DESCRIPTION\n", c.App.UsageText)
	prose(c.App.Description)
	b.WriteString(".SH COMMANDS\n")
	var flags []string
	takenBy := map[string][]string{}
	for _, command := range c.App.Commands {
		fmt.Fprintf(&b, ".SS %s\n", roff.Replace(command.UsageText))
		prose(strings.ToUpper(command.Usage[:1]) + command.Usage[1:] + ". " + command.Description)
		for _, flag := range command.Flags {
			if takenBy[flag.String()] == nil && flag != cli.HelpFlag {
				flags = append(flags, flag.String())
			}
			takenBy[flag.String()] = append(takenBy[flag.String()], command.Name)
		}
	}
	b.WriteString(".SH OPTIONS\n")
	for _, flag := range flags {
		names, usage, _ := strings.Cut(roff.Replace(flag), "\t")
		fmt.Fprintf(&b, ".TP\n.B %s\n(%s) %s\n", names, strings.Join(takenBy[flag], ", "), usage)
	}
	b.WriteString(".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nturns off colour in messages\n")
	b.WriteString(".TP\n.B " + cache.Variable + "\nthe folder in which compiled code of the library is kept, or " + cache.Off + "\n")
	b.WriteString(".SH FILES\n.TP\n.I /usr/share/doc/forthc\nthe whole manual, and examples\n")
	return b.String(), nil
}

func completion(c *cli.Context) (string, error) {
	switch c.Args().First() {
	case "bash":
		return bashCompletion(c.App), nil
	case "zsh":
		return zshCompletion(c.App), nil
	case "fish":
		return c.App.ToFishCompletion()
	}
	return "", driver.Usagef("", "name a shell: bash, zsh or fish")
}

// spellings returns the flags of a command as they are typed.
func spellings(command *cli.Command) string {
	all := []string{"--help"}
	for _, flag := range command.Flags {
		switch name := flag.Names()[0]; {
		case name == "O":
			all = append(all, "-O0", "-O2")
		case len(name) == 1:
			all = append(all, "-"+name)
		default:
			all = append(all, "--"+name)
		}
	}
	return strings.Join(all, " ")
}

// choices returns a case statement that sets $choices for the word $word, which
// follows $previous in the command $command. It is empty where a file name is due.
func choices(app *cli.App) string {
	var b strings.Builder
	b.WriteString("\tcase $command,$previous,$word in\n")
	fmt.Fprintf(&b, "\t,*) choices='%s --help --version' ;;\n", strings.Join(commandNames(app), " "))
	fmt.Fprintf(&b, "\tir,--after,*) choices='%s' ;;\n", strings.Join(driver.Stages(), " "))
	b.WriteString("\tcompletion,*) choices='bash zsh fish' ;;\n")
	for _, command := range app.Commands {
		fmt.Fprintf(&b, "\t%s,*,-*) choices='%s' ;;\n", command.Name, spellings(command))
	}
	return b.String() + "\tesac\n"
}

func bashCompletion(app *cli.App) string {
	return `_forthc() {
	local word=$2 previous=$3 command= choices=
	((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
` + choices(app) + `	COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _forthc forthc
`
}

func zshCompletion(app *cli.App) string {
	return `#compdef forthc
	local word=$words[CURRENT] previous=$words[CURRENT-1] command= choices=
	((CURRENT > 2)) && command=$words[2]
` + choices(app) + `	if [[ -n $choices ]]; then compadd -- ${=choices}; else _files; fi
`
}
