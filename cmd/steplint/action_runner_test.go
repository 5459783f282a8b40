package main

import (
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/testkit"
)

type actionStep struct {
	ID, If, Run, Uses string
	Env, With         map[string]string
}

type compositeAction struct {
	Inputs  map[string]struct{ Default string }
	Outputs map[string]struct{ Value string }
	Runs    struct{ Steps []actionStep }
}

// actionRunner plays GitHub's runner and its cache, as far as action.yml uses them.
type actionRunner struct {
	t *testing.T
	// source is a small copy of the action, and tools a folder at the front of PATH.
	source, tools string
	// mirror is where Go is downloaded from.
	mirror string
	saved  []savedCache
}

type savedCache struct{ key, folder string }

// actionJob is one run, on a fresh machine with a copy of the example project.
type actionJob struct {
	*actionRunner
	dir, temp, home string
	context         map[string]string
	status          int
	log             string
	outputs         map[string]string
}

// place is writeFile for a file that may be run, or whose folder is new.
func place(t *testing.T, path, content string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o777)); err != nil {
		t.Fatal(err)
	}
}

// goScript is a go command whose build takes no time, since it gives the steplint under test.
func goScript(t *testing.T, version string) string {
	t.Helper()
	program, err := exec.LookPath("steplint")
	if err != nil {
		t.Fatal(err)
	}
	return `#!/bin/sh
if [ "$1" = version ]; then echo 'go version go` + version + ` any/any'; exit; fi
echo "built by ` + version + ` for '$GOOS' in $GOMODCACHE"
while [ "$1" != -o ]; do shift; done
printf '#!/bin/sh\nexec "%s" "$@"\n' '` + program + `' > "$2/steplint"
chmod +x "$2/steplint"
`
}

func newActionRunner(t *testing.T) *actionRunner {
	t.Helper()
	_, err := exec.LookPath("bash")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("needs bash on Unix")
	}
	r := &actionRunner{t: t, source: t.TempDir(), tools: t.TempDir(), mirror: "file:///dev/null"}
	if err := os.CopyFS(filepath.Join(r.source, "tools", "action"), os.DirFS(testkit.Root(t, "tools", "action"))); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"go.mod", "go.sum", "checker/a", "cmd/a", "internal/a", "loader/a", "reporters/a", "rules/a"} {
		place(t, filepath.Join(r.source, name), "go 1.26.0\n")
	}
	place(t, filepath.Join(r.tools, "go"), goScript(t, "1.24.1"))
	return r
}

func (r *actionRunner) newJob() *actionJob {
	j := &actionJob{actionRunner: r, dir: r.t.TempDir(), temp: r.t.TempDir(), home: r.t.TempDir(), outputs: map[string]string{}}
	if err := os.CopyFS(j.dir, os.DirFS(testkit.Root(r.t, "testdata", "project"))); err != nil {
		r.t.Fatal(err)
	}
	return j
}

func (j *actionJob) run(with map[string]string) *actionJob {
	var action compositeAction
	if err := yaml.Unmarshal([]byte(readFile(j.t, testkit.Root(j.t, "action.yml"))), &action); err != nil {
		j.t.Fatal(err)
	}
	inputs := map[string]string{}
	for name, input := range action.Inputs {
		inputs[name] = input.Default
	}
	maps.Copy(inputs, with)
	j.context = map[string]string{"runner.temp": j.temp}
	for name, value := range inputs {
		j.context["inputs."+name] = value
	}
	for _, step := range action.Runs.Steps {
		if j.admits(step.If) {
			j.step(step)
		}
	}
	for name, output := range action.Outputs {
		j.outputs[name] = j.expand(output.Value)
	}
	return j
}

var actionExpression = regexp.MustCompile(`\$\{\{ (.*?) \}\}`)

func (j *actionJob) value(operand string) string {
	if strings.HasPrefix(operand, "'") {
		return strings.Trim(operand, "'")
	}
	value, known := j.context[operand]
	if !known && !strings.HasPrefix(operand, "steps.") {
		j.t.Fatalf("%s is not defined", operand)
	}
	return value
}

func (j *actionJob) expand(text string) string {
	return actionExpression.ReplaceAllStringFunc(text, func(match string) string { return j.value(strings.Trim(match, "${} ")) })
}

func (j *actionJob) admits(condition string) bool {
	holds := j.status == 0 || strings.Contains(condition, "!cancelled()")
	for _, comparison := range regexp.MustCompile(`(\S+) ([=!])= (\S+)`).FindAllStringSubmatch(condition, -1) {
		holds = holds && (j.value(comparison[1]) == j.value(comparison[3])) == (comparison[2] == "=")
	}
	return holds
}

func (j *actionJob) step(step actionStep) {
	var err error
	outputs, key, path := "steps."+step.ID+".outputs.", j.expand(step.With["key"]), j.expand(step.With["path"])
	switch action, _, _ := strings.Cut(step.Uses, "@"); action {
	case "":
		for line := range strings.Lines(j.script(step)) {
			name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "=")
			j.context[outputs+name] = value
		}
	case "actions/cache/save":
		j.saved = append(j.saved, savedCache{key, j.t.TempDir()})
		err = os.CopyFS(j.saved[len(j.saved)-1].folder, os.DirFS(path))
	case "actions/cache/restore":
		for _, saved := range slices.Backward(j.saved) {
			if saved.key == key || step.With["restore-keys"] != "" && strings.HasPrefix(saved.key, step.With["restore-keys"]) {
				j.context[outputs+"cache-hit"], j.context[outputs+"cache-matched-key"] = strconv.FormatBool(saved.key == key), saved.key
				err = os.CopyFS(path, os.DirFS(saved.folder))
				break
			}
		}
	default:
		j.t.Fatalf("%s may change the caller's job", step.Uses)
	}
	if err != nil {
		j.t.Fatal(err)
	}
}

// script returns what the step writes to GITHUB_OUTPUT.
func (j *actionJob) script(step actionStep) string {
	if strings.Contains(step.Run, "${{") {
		j.t.Fatalf("an expression is spliced into a script:\n%s", step.Run)
	}
	command := exec.CommandContext(j.t.Context(), "bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
	command.Dir = j.dir
	command.Env = []string{
		"PATH=" + j.tools + ":" + os.Getenv("PATH"), "HOME=" + j.home, "GOOS=plan9", "RUNNER_ARCH=X64", "RUNNER_TEMP=" + j.temp,
		"RUNNER_OS=" + map[bool]string{true: "macOS", false: "Linux"}[runtime.GOOS == "darwin"],
		"GITHUB_WORKSPACE=" + j.dir, "GITHUB_ACTION_PATH=" + j.source,
		"STEPLINT_GO_MIRROR=" + j.mirror, "STEPLINT_SCHEMA_MIRROR=" + os.Getenv("STEPLINT_SCHEMA_MIRROR"),
	}
	files := j.t.TempDir()
	for _, name := range []string{"GITHUB_OUTPUT", "GITHUB_PATH", "GITHUB_ENV", "GITHUB_STEP_SUMMARY"} {
		place(j.t, filepath.Join(files, name), "")
		command.Env = append(command.Env, name+"="+filepath.Join(files, name))
	}
	for variable, expression := range step.Env {
		command.Env = append(command.Env, variable+"="+j.expand(expression))
	}
	printed, err := command.CombinedOutput()
	written := func(name string) string { return readFile(j.t, filepath.Join(files, name)) }
	j.status, j.log = max(j.status, exitCode(j.t, err)), j.log+string(printed)+written("GITHUB_STEP_SUMMARY")
	if written("GITHUB_PATH")+written("GITHUB_ENV") != "" {
		j.t.Errorf("this step changes the caller's job:\n%s", step.Run)
	}
	return written("GITHUB_OUTPUT")
}
