package main

import (
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/testkit"
)

type compositeAction struct {
	Inputs map[string]struct{ Default string }
	Runs   struct {
		Steps []struct {
			ID, Run string
			Env     map[string]string
		}
	}
}

// runCheckStep runs the action's last script as GitHub's runner would, in a copy of the example project.
func runCheckStep(t *testing.T, with map[string]string) (status int, log, outputs, dir string) {
	t.Helper()
	var action compositeAction
	text, err := os.ReadFile(testkit.Root(t, "action.yml"))
	if err := errors.Join(err, yaml.Unmarshal(text, &action)); err != nil {
		t.Fatal(err)
	}
	for _, step := range action.Runs.Steps {
		if strings.Contains(step.Run, "${{") {
			t.Fatalf("an expression is spliced into a script:\n%s", step.Run)
		}
	}
	dir, temp := t.TempDir(), t.TempDir()
	program, err := exec.LookPath("steplint")
	if err := errors.Join(err, os.Symlink(filepath.Dir(program), filepath.Join(temp, "steplint")),
		os.CopyFS(dir, os.DirFS(testkit.Root(t, "testdata", "project")))); err != nil {
		t.Fatal(err)
	}
	inputs := map[string]string{}
	for name, input := range action.Inputs {
		inputs[name] = input.Default
	}
	maps.Copy(inputs, with)

	step := action.Runs.Steps[len(action.Runs.Steps)-1]
	command := exec.CommandContext(t.Context(), "bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
	command.Dir = dir
	command.Env = append(command.Environ(), "RUNNER_TEMP="+temp, "GITHUB_WORKSPACE="+dir, "GITHUB_OUTPUT="+filepath.Join(temp, "outputs"))
	for variable, expression := range step.Env {
		value, declared := inputs[strings.TrimSuffix(strings.TrimPrefix(expression, "${{ inputs."), " }}")]
		if !declared {
			t.Fatalf("%s is no input", expression)
		}
		command.Env = append(command.Env, variable+"="+value)
	}
	printed, err := command.CombinedOutput()
	written, _ := os.ReadFile(filepath.Join(temp, "outputs"))
	return exitCode(t, err), string(printed), strings.ReplaceAll(string(written), dir, "DIR"), dir
}

func TestAction(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS == "windows" {
		t.Skip("needs bash and symbolic links")
	}
	for name, test := range map[string]struct {
		with         map[string]string
		status       int
		log, outputs string
	}{
		"defaults": {log: "4 in the baseline", outputs: "status=0\nsarif-file=DIR/steplint.sarif\n"},
		"findings": {
			with:   map[string]string{"args": "--baseline=\n  --disable=cel/\r\n", "paths": "cad\ndata\n", "sarif-file": "cad/a b.sarif"},
			status: 1, log: "::error file=cad/brake-lines.stp,line=12,", outputs: "status=1\nsarif-file=DIR/cad/a b.sarif\n",
		},
		"never fails": {with: map[string]string{"args": "--baseline=", "fail-on": "never", "sarif-file": "", "shard": "1/1"}, log: "3 errors", outputs: "status=0\n"},
		"inputs stay text": {
			with: map[string]string{"paths": "--help $(echo x); *"}, status: 2, log: "steplint: --help $(echo x); *: no such file", outputs: "status=2\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			status, log, outputs, dir := runCheckStep(t, test.with)
			if status != test.status || !strings.Contains(log, test.log) || outputs != test.outputs {
				t.Errorf("status %d, outputs %q, log:\n%s", status, outputs, log)
			}
			if _, file, named := strings.Cut(strings.TrimSpace(outputs), "sarif-file=DIR"); named {
				if _, err := os.Stat(dir + file); err != nil {
					t.Error(err)
				}
			}
		})
	}
}
