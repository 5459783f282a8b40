package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/reporters"
)

var (
	formatNames = []string{"text", "sarif", "json", "github", "junit", "html", "gitlab", "markdown", "xlsx"}
	formats     = map[string]func(io.Writer, *checker.Result, reporters.Options) error{
		"text": reporters.Text, "sarif": reporters.SARIF, "json": reporters.JSON, "github": reporters.GitHub, "junit": reporters.JUnit,
		"html": reporters.HTML, "gitlab": reporters.GitLab, "markdown": reporters.Markdown, "xlsx": reporters.XLSX,
	}
)

// reportFlags are the flags of every command that has findings.
type reportFlags struct {
	main   destination
	extra  []destination
	failOn string
	color  string
	// now is the time of the run, if the command has one.
	now time.Time
	// silent drops the report on standard output, which has another use.
	silent bool
	// encodings is reporters.Options.Encodings.
	encodings map[string]string
}

type destination struct{ format, path string }

// addExtra reads the repeatable flag --report.
func (f *reportFlags) addExtra(text string) error {
	format, path, _ := strings.Cut(text, "=")
	if path == "" {
		return errors.New("it must be FORMAT=FILE, such as sarif=steplint.sarif")
	}
	f.extra = append(f.extra, destination{format, path})
	return choice{&format, formatNames}.Set(format)
}

// add adds --format, --output, --report, --fail-on and --color.
func (f *reportFlags) add(command *cobra.Command, thresholds ...string) {
	addChoice(command, &f.main.format, "format", "format of the report", formatNames...)
	command.Flags().StringVarP(&f.main.path, "output", "o", "", "write the report to `FILE` instead of standard output")
	command.Flags().Var(parsed{"FORMAT=FILE", f.addExtra}, "report", "write one more report; repeatable")
	addChoice(command, &f.failOn, "fail-on", "least severity or impact that gives exit status 1", thresholds...)
	addChoice(command, &f.color, "color", "when to colour text on standard output", "auto", "always", "never")
	var prefixes []string
	for _, name := range formatNames {
		prefixes = append(prefixes, name+"=")
	}
	complete(command, "report", cobra.FixedCompletions(prefixes, cobra.ShellCompDirectiveNoSpace|cobra.ShellCompDirectiveNoFileComp))
}

// destinations puts standard output last, so that a closed pipe costs no file.
func (f *reportFlags) destinations() []destination { return append(slices.Clone(f.extra), f.main) }

// check refuses destinations that cannot work. Other outputs are those that the command writes itself.
func (f *reportFlags) check(inputs []string, otherOutputs ...string) error {
	outputs, taken := slices.Clone(otherOutputs), map[string]bool{}
	for _, to := range f.destinations() {
		outputs = append(outputs, to.path)
	}
	for _, path := range outputs {
		if err := checkOutput(path, inputs); err != nil {
			return err
		}
		name, key := "standard output", ""
		if !isStandardOutput(path) {
			name, key = path, followLinks(path)
		}
		if taken[key] && path != os.DevNull {
			return fmt.Errorf("two outputs would go to %s", name)
		}
		taken[key] = true
	}
	for _, to := range f.destinations() {
		if to.format == "xlsx" && isStandardOutput(to.path) && isTerminal(os.Stdout) {
			return errors.New("a workbook cannot be shown in a terminal; write it with --report xlsx=FILE")
		}
		if kind := projectFileKind(to.path); kind != "" {
			return cannotWrite(to.path, fmt.Errorf("a report would overwrite this %s", kind))
		}
	}
	return nil
}

// write names the failures on standard error and writes every report, but over none of the
// inputs. The command returns its error, which carries the exit status.
func (f *reportFlags) write(command *cobra.Command, result *checker.Result, failures []reporters.Failure, inputs []string) error {
	stderr := command.ErrOrStderr()
	explainFailures(stderr, failures)
	if err := f.check(inputs); err != nil {
		return err
	}
	options := reporters.Options{
		Failures: failures, Root: repositoryRoot(result.Files), Version: version(), Now: f.now, Encodings: f.encodings,
		FailOnWarning: f.failOn == "warning", NeverFail: f.failOn == "never",
		Notice: func(message string) { complain(stderr, message) },
	}
	if impact := checker.Impact(f.failOn); impact == checker.Breaks || impact == checker.Degrades {
		options.FailOnImpact = impact
	}
	var errs []error
	for _, to := range f.destinations() {
		if f.silent && isStandardOutput(to.path) {
			continue
		}
		options.Color = isStandardOutput(to.path) && f.colors()
		errs = append(errs, writeOutput(command, to.path, inputs, func(w io.Writer) error { return formats[to.format](w, result, options) }))
	}
	switch err := errors.Join(errs...); {
	case err != nil:
		return err
	case len(failures) > 0:
		return exitFailure
	case slices.ContainsFunc(result.Findings, func(found checker.Finding) bool { return options.Fails(&found) }):
		return exitFindings
	}
	return nil
}

// colors lets the flag win over NO_COLOR, as that convention asks.
func (f *reportFlags) colors() bool {
	return f.color == "always" || f.color == "auto" && isTerminal(os.Stdout) && os.Getenv("NO_COLOR") == ""
}

// explainFailures gives each cause once, since a faulty schema fails every file that needs it in the same words.
func explainFailures(stderr io.Writer, failures []reporters.Failure) {
	const filesShown = 5
	filesOf := map[string][]string{}
	for _, failure := range failures {
		filesOf[failure.Message] = append(filesOf[failure.Message], failure.File)
	}
	for _, failure := range failures {
		message, files := failure.Message, filesOf[failure.Message]
		delete(filesOf, message)
		if len(files) == 0 {
			continue
		}
		if len(files) > 1 || !strings.HasPrefix(message, failure.File+":") {
			message += "\n  not checked: " + escape.Text(schema.ListWords(files, filesShown))
		}
		complain(stderr, message)
	}
}

// repositoryRoot is the Git checkout around the working directory, unless the first file lies in
// a separate one. Without Git it is the workspace of GitHub Actions or GitLab CI, if any.
func repositoryRoot(files []string) string {
	root := paths.Checkout(".")
	if len(files) > 0 {
		if _, inside := paths.Relative(root, files[0]); root == "" || !inside {
			root = cmp.Or(paths.Checkout(files[0]), root)
		}
	}
	return cmp.Or(root, os.Getenv("GITHUB_WORKSPACE"), os.Getenv("CI_PROJECT_DIR"))
}
