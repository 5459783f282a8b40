package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
)

// Each pattern has four instances. Its last reference is to an organization.
const (
	staffInPart21 = "#%[1]d1=ORGANIZATION('%[1]d','Nordlys Air %[1]d');\n#%[1]d2=PERSON('Berg %[1]d','Zoë',('Maria'),$,$);\n" +
		"#%[1]d3=ORGANIZATION_RELATIONSHIP('hierarchy','owns',#11,#%[1]d1);\n#%[1]d4=PERSON_IN_ORGANIZATION(#%[1]d2,#%[1]d1,'mechanic');\n"
	staffInYAML = `  airline%[1]d:
    $type: Organization
    id: %[1]d
    name: Nordlys Air %[1]d
  person%[1]d:
    $type: Person
    last_name: Berg %[1]d
    first_name: Zoë
    middle_names: [Maria]
  owner%[1]d:
    $type: Organization_relationship
    relation_type: hierarchy
    description: owns
    relating_organization: airline1
    related_organization: airline%[1]d
  job%[1]d:
    $type: Person_in_organization
    concerned_person: person%[1]d
    containing_organization: airline%[1]d
    role: mechanic
`
)

func staff(pattern string, instances int) string {
	var text strings.Builder
	for i := range instances / 4 {
		fmt.Fprintf(&text, pattern, i+1)
	}
	return text.String()
}

// BenchmarkEditToDiagnostics times the real program from a keystroke to its diagnostics. Each
// keystroke makes or mends a fault.
func BenchmarkEditToDiagnostics(b *testing.B) {
	yaml := "schema: Person_organization_arm\ninstances:\n" + staff(staffInYAML, 2_000)
	for _, test := range []struct{ name, text, after, typed, codes string }{
		{"10000-instances.stp", part21Of(staff(staffInPart21, 10_000)), ",#12501", "0", "dangling-reference"},
		{"2000-instances.yaml", yaml, ": airline250", "0", "dangling-reference"},
		{"2000-instances-unparsable.yaml", yaml, "middle_names: [Maria", "[", "syntax"},
	} {
		b.Run(test.name, func(b *testing.B) {
			client, stop := startServer(b)
			path := filepath.Join(b.TempDir(), test.name)
			writeFile(b, path, test.text)
			client.Open(path, test.text)
			client.Await(path, "")
			at := lsptest.RangeOf(test.text, test.after).End
			edits := []lsptest.Edit{
				{Range: lsptest.Range{Start: at, End: at}, NewText: test.typed},
				{Range: lsptest.Range{Start: at, End: lsptest.Position{Line: at.Line, Character: at.Character + 1}}},
			}
			var spent []time.Duration
			for b.Loop() {
				started, turn := time.Now(), len(spent)%2
				client.Edit(path, edits[turn])
				if got, want := client.Checked(path).Codes(), []string{test.codes, ""}[turn]; got != want {
					b.Fatalf("got %q, want %q", got, want)
				}
				spent = append(spent, time.Since(started))
			}
			slices.Sort(spent)
			server := stop()
			b.ReportMetric(spent[len(spent)-1].Seconds()*1000, "worst-ms")
			b.ReportMetric((server.UserTime()+server.SystemTime()).Seconds()*1000/float64(len(spent)), "cpu-ms/op")
		})
	}
}
