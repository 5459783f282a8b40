package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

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
	command.Flags().Var((*encodingName)(&options.Encoding), "encoding", "code page of files that mark none, such as gb18030 or shift-jis")
	command.Flags().Var((*byteSize)(&options.MaxSize), "max-size", "largest input after decompression, such as 500MB or 3GB (default 1GB)")
	common := []string{"utf-8", "windows-1250", "windows-1251", "windows-1252", "gb18030", "big5", "shift-jis", "euc-kr"}
	complete(command, "encoding", cobra.FixedCompletions(common, cobra.ShellCompDirectiveNoFileComp))
	complete(command, "max-size", cobra.NoFileCompletions)
}

// fileName refuses what an unset shell variable gives, which would pass for no flag at all.
type fileName string

func (f *fileName) String() string { return string(*f) }
func (f *fileName) Type() string   { return "FILE" }

func (f *fileName) Set(name string) error {
	*f = fileName(name)
	if name == "" {
		return errors.New("it must name a file")
	}
	return nil
}

type encodingName string

func (e *encodingName) String() string { return string(*e) }
func (e *encodingName) Type() string   { return "NAME" }

func (e *encodingName) Set(name string) error {
	*e = encodingName(name)
	_, err := source.LookupEncoding(name)
	return err
}

// byteSize counts in powers of 1,024.
type byteSize int64

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([KMG])I?)?B?$`)

func (s *byteSize) String() string { return strconv.FormatInt(int64(*s), 10) }
func (s *byteSize) Type() string   { return "SIZE" }

func (s *byteSize) Set(text string) error {
	var size float64
	if parts := sizePattern.FindStringSubmatch(strings.ToUpper(text)); parts != nil {
		size, _ = strconv.ParseFloat(parts[1], 64) // too many digits give infinity
		size = math.Ldexp(size, 10*slices.Index([]string{"", "K", "M", "G"}, parts[2]))
	}
	if size < 1 {
		return errors.New("it must be a positive size, such as 500MB or 3GB")
	}
	*s = byteSize(min(size, float64(source.MaxSize)))
	return nil
}
