package loader_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/steplint/steplint/loader"
)

// staff writes people, their employers and their jobs as JSON.
func staff(instances int) []byte {
	text := []byte("{\"instances\": {\n")
	for i := range instances / 4 {
		text = fmt.Appendf(text, `  "org%d": {"$type": "Organization", "id": "%[1]d", "name": "Nordlys Air"},
  "person%[1]d": {"$type": "Person", "last_name": "Østergård", "first_name": "Zoë", "middle_names": ["Ann", "Bo"]},
  "job%[1]d": {"$type": "Person_in_organization", "concerned_person": "person%[1]d", "containing_organization": "org%[1]d", "role": "mechanic"},
  "day%[1]d": {"$type": "Calendar_date", "year_component": 2024, "month_component": 2, "day_component": 29},
`, i)
	}
	return append(text[:len(text)-len(",\n")], "\n}}\n"...)
}

var toBlock = strings.NewReplacer(`{"instances": {`, "instances:", "},\n", "}\n", "\n}}", "", `"`, "")

func BenchmarkLoad(b *testing.B) {
	set := builtin(b)
	for _, c := range []struct {
		name      string
		instances int
	}{{"million.json", 1_000_000}, {"hundred-thousand.yaml", 100_000}} {
		b.Run(c.name, func(b *testing.B) {
			data := staff(c.instances)
			if filepath.Ext(c.name) == ".yaml" {
				data = []byte(toBlock.Replace(string(data)))
			}
			path := filepath.Join(b.TempDir(), c.name)
			if err := os.WriteFile(path, data, 0o600); err != nil {
				b.Fatal(err)
			}
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := loader.Load(b.Context(), set, loader.Options{}, loader.File(path)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
