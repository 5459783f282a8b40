package main

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/steplint/steplint/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"steplint": main}) }

// execute runs a command in this process, which costs a fraction of starting one, and returns its standard output.
func execute(t *testing.T, args ...string) ([]byte, error) {
	var stdout bytes.Buffer
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(&stdout)
	root.SetErr(t.Output())
	err := root.ExecuteContext(t.Context())
	return stdout.Bytes(), err
}

// TestScripts runs testdata/script/*.txtar. There $ROOT is the checkout, and besides
// testscript's own commands there are:
//
//	status N PROGRAM ARG...   exec, expecting that exit status
//	copydir FROM TO           copy a folder's content
//	shared                    set $SHARED to the third-party files, or skip the script
func TestScripts(t *testing.T) {
	t.Parallel()
	root := testkit.Root(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script", UpdateScripts: *update, RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Setenv("STEPLINT_CACHE", filepath.Join(env.WorkDir, ".cache"))
			env.Setenv("STEPLINT_SCHEMA_MIRROR", filepath.Join(env.WorkDir, ".mirror"))
			env.Values[testingKey{}] = env.T()
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "copydir": copyDir, "shared": needShared},
	})
}

type testingKey struct{}

func expectStatus(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		script.Fatalf("usage: status N PROGRAM ARG...")
	}
	got, err := 0, script.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	script.Check(err)
	if strconv.Itoa(got) != args[0] {
		script.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func copyDir(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		script.Fatalf("usage: copydir FROM TO")
	}
	script.Check(os.CopyFS(script.MkAbs(args[1]), os.DirFS(script.MkAbs(args[0]))))
}

func needShared(script *testscript.TestScript, _ bool, _ []string) {
	shared := script.Getenv("ROOT") + "/../shared"
	if _, err := os.Stat(shared + "/schemas"); err != nil {
		script.Value(testingKey{}).(testscript.T).Skip("needs the third-party schemas and corpus in ../shared")
	}
	script.Setenv("SHARED", shared)
}
