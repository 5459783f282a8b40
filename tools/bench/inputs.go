package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

func (b *bench) write(name string, content func(io.Writer) error) (path string, err error) {
	file, err := os.Create(filepath.Join(b.scratch, name))
	if err != nil {
		return "", err
	}
	out := bufio.NewWriter(file)
	return file.Name(), errors.Join(content(out), out.Flush(), file.Close())
}

// copies writes a file that holds a sample's instances many times over, and returns its path and size.
func (b *bench) copies(sample string, count int) (path string, size int64, err error) {
	original, err := b.file(sample)
	if err != nil {
		return "", 0, err
	}
	text, err := os.ReadFile(original)
	if err != nil {
		return "", 0, err
	}
	path, err = b.write(fmt.Sprint(count, "-", sample), func(w io.Writer) error { return replicate(w, text, count) })
	if err != nil {
		return "", 0, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return "", 0, err
	}
	return path, info.Size(), nil
}

var (
	dataSection = regexp.MustCompile(`(?s)ENDSEC;.*?\bDATA;`)
	nameOrText  = regexp.MustCompile(`(?s)'(?:[^']|'')*'|/\*.*?\*/|#(\d+)`)
)

// replicate renumbers each copy, so that it refers only to itself.
func replicate(w io.Writer, text []byte, count int) error {
	header, end := dataSection.FindIndex(text), bytes.LastIndex(text, []byte("ENDSEC;"))
	if header == nil || end < header[1] {
		return errors.New("no DATA section")
	}
	var (
		pieces  [][]byte
		numbers []uint64
		stride  uint64
	)
	data, done := text[header[1]:end], 0
	for _, match := range nameOrText.FindAllSubmatchIndex(data, -1) {
		if match[2] < 0 {
			continue
		}
		number, err := strconv.ParseUint(string(data[match[2]:match[3]]), 10, 64)
		if err != nil {
			return err
		}
		pieces, numbers, stride, done = append(pieces, data[done:match[2]]), append(numbers, number), max(stride, number), match[3]
	}
	out := bytes.Clone(text[:header[1]])
	for n := range uint64(count) {
		for i, piece := range pieces {
			out = strconv.AppendUint(append(out, piece...), numbers[i]+n*stride, 10)
		}
		if _, err := w.Write(append(out, data[done:]...)); err != nil {
			return err
		}
		out = out[:0]
	}
	_, err := w.Write(text[end:])
	return err
}

const instancesPerJob = 10

// job is one maintenance job of instancesPerJob instances, whose names end in its number.
const job = `
"first%[1]d": {"$type": "Task_step", "name": "Measure %[1]d", "step_text": "Measure the wear pins", "purpose": "maintenance"},
"second%[1]d": {"$type": "Task_step", "name": "Record %[1]d", "step_text": "Record the result", "purpose": "maintenance"},
"steps%[1]d": {"$type": "Task_element_sequence", "name": "Inspect", "purpose": "maintenance", "elements": ["first%[1]d", "second%[1]d"]},
"method%[1]d": {"$type": "Task_method", "name": "Inspection %[1]d", "purpose": "maintenance", "objective": []},
"version%[1]d": {"$type": "Task_method_version", "name": "Issue 1", "purpose": "maintenance", "content": "steps%[1]d", "of_task_method": "method%[1]d"},
"planned%[1]d": {"$type": "Activity", "id": "WO-%[1]d", "name": "Inspect brakes", "chosen_method": "version%[1]d"},
"done%[1]d": {"$type": "Activity_actual", "id": "WO-%[1]d-A", "name": "Inspected brakes", "chosen_method": "version%[1]d"},
"happening%[1]d": {"$type": "Activity_happening", "name": "actual", "actual": "done%[1]d", "predicted": "planned%[1]d"},
"day%[1]d": {"$type": "Calendar_date", "year_component": 2024, "month_component": 2, "day_component": 28},
"start%[1]d": {"$type": "Date_or_date_time_assignment", "assigned_date": "day%[1]d", "role": "start date", "items": ["done%[1]d"]}`

func (b *bench) maintenanceJSON(instances int) (string, error) {
	return b.write("jobs.json", func(w io.Writer) error {
		separator := `{"instances": {`
		for n := range instances / instancesPerJob {
			if _, err := fmt.Fprintf(w, separator+job, n); err != nil {
				return err
			}
			separator = ","
		}
		_, err := io.WriteString(w, "}}\n")
		return err
	})
}

func (b *bench) ruleFile() (string, error) {
	return b.write("used-in.rules.yaml", func(w io.Writer) error {
		_, err := io.WriteString(w, usedInRules)
		return err
	})
}

const usedInRules = `rules:
  - id: started
    for: Activity_actual
    assert: self.usedIn('Date_or_date_time_assignment.items').exists(a, a.role == 'start date')
    message: has no start date
  - id: carried-out
    for: Activity
    when: "!self.is('Activity_actual')"
    assert: self.usedIn('Activity_happening.predicted').all(h, h.actual.chosen_method == self.chosen_method)
    message: was carried out by another method
  - id: in-one-sequence
    for: Task_step
    assert: size(self.usedIn('Task_element_sequence.elements')) == 1
    message: is not in exactly one sequence
  - id: has-version
    for: Task_method
    assert: self.usedIn('Task_method_version.of_task_method').exists(v, has(v.content))
    message: has no version with content
  - id: date-used
    for: Calendar_date
    assert: size(self.usedIn('Date_or_date_time_assignment.assigned_date')) > 0
    message: is assigned to nothing
`
