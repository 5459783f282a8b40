package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/loader"
)

// choice is a flag that takes one of a few words.
type choice struct {
	value   *string
	allowed []string
}

// addChoice adds a flag whose default is the first word, with completion.
func addChoice(command *cobra.Command, value *string, name, usage string, allowed ...string) {
	*value = allowed[0]
	command.Flags().Var(choice{value, allowed}, name, usage)
	complete(command, name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp))
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return strings.Join(c.allowed, "|") }

func (c choice) Set(word string) error {
	if !slices.Contains(c.allowed, word) {
		return fmt.Errorf("it must be one of %s", strings.Join(c.allowed, ", "))
	}
	*c.value = word
	return nil
}

func complete(command *cobra.Command, flag string, completion cobra.CompletionFunc) {
	if err := command.RegisterFlagCompletionFunc(flag, completion); err != nil {
		panic(err) // the program misspells its own flag
	}
}

// addLoaderFlags adds the flags of every command that reads data.
func addLoaderFlags(command *cobra.Command, options *loader.Options) {
	command.Flags().Var(parsed{"NAME", func(name string) (err error) {
		options.Encoding = name
		_, err = source.LookupEncoding(name)
		return err
	}}, "encoding", "code page of files that mark none, such as gb18030 or shift-jis")
	command.Flags().Var(parsed{"SIZE", func(text string) (err error) {
		options.MaxSize, err = parseSize(text)
		return err
	}}, "max-size", "largest input after decompression, such as 500MB or 3GB (default 1GB)")
	common := []string{"utf-8", "windows-1250", "windows-1251", "windows-1252", "gb18030", "big5", "shift-jis", "euc-kr"}
	complete(command, "encoding", cobra.FixedCompletions(common, cobra.ShellCompDirectiveNoFileComp))
	complete(command, "max-size", cobra.NoFileCompletions)
}

// parsed is a flag that a function reads. Its kind is what help shows in place of a value.
type parsed struct {
	kind  string
	parse func(text string) error
}

func (p parsed) String() string        { return "" }
func (p parsed) Type() string          { return p.kind }
func (p parsed) Set(text string) error { return p.parse(text) }

// fileName refuses what an unset shell variable gives, which would pass for no flag at all.
func fileName(name *string) parsed {
	return parsed{"FILE", func(text string) error {
		if *name = text; text == "" {
			return errors.New("it must name a file")
		}
		return nil
	}}
}

var sizePattern = memo.Regexp(`^(\d+(?:\.\d+)?) ?(?:([KMG])I?)?B?$`)

// parseSize counts in powers of 1,024.
func parseSize(text string) (int64, error) {
	var size float64
	if parts := sizePattern().FindStringSubmatch(strings.ToUpper(text)); parts != nil {
		size, _ = strconv.ParseFloat(parts[1], 64) // too many digits give infinity
		size = math.Ldexp(size, 10*slices.Index([]string{"", "K", "M", "G"}, parts[2]))
	}
	if size < 1 {
		return 0, errors.New("it must be a positive size, such as 500MB or 3GB")
	}
	return int64(min(size, float64(source.MaxSize))), nil
}
