package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// namedInput is the flag --stdin-filename. Standard input then stands in for a file as an editor's
// buffer does, and so gets that file's configuration, group and baseline.
type namedInput struct {
	name string
	// overlay is for project.Options. It is nil until the input has been read.
	overlay map[string][]byte
}

// read returns the arguments with the name in place of "-".
func (n *namedInput) read(command *cobra.Command, arguments []string, maxSize int64) ([]string, error) {
	if n.name == "" {
		return arguments, nil
	}
	if len(arguments) == 0 {
		arguments = []string{project.Stdin}
	}
	if !slices.Contains(arguments, project.Stdin) {
		return nil, errors.New(`--stdin-filename names standard input, but "-" is not among the arguments`)
	}
	info, err := os.Stat(n.name)
	if n.name == project.Stdin || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("--stdin-filename must be the name of a file, which %s is not", source.Quote(n.name))
	}
	content, err := source.Read(command.Context(), n.name, command.InOrStdin(), cmp.Or(maxSize, source.DefaultSizeLimit))
	if err != nil {
		return nil, err
	}
	n.overlay = map[string][]byte{paths.Abs(n.name): content}
	others := slices.DeleteFunc(slices.Clone(arguments), func(argument string) bool { return argument == project.Stdin })
	return append([]string{n.name}, others...), nil
}

func (n *namedInput) is(path string) bool { return n.name != "" && path == n.name }

// inputs keeps a report from replacing the file that standard input is redirected from.
func (n *namedInput) inputs() []string {
	if n.name == "" {
		return nil
	}
	return []string{project.Stdin}
}
