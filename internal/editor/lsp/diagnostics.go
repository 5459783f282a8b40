package lsp

import (
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/source"
)

var severities = map[checker.Severity]protocol.DiagnosticSeverity{
	checker.Error: protocol.DiagnosticSeverityError, checker.Warning: protocol.DiagnosticSeverityWarning,
}

var diagnosticSource = protocol.NewOptional("steplint")

func (s *server) publish(report session.Report) {
	params := protocol.PublishDiagnosticsParams{URI: s.uris.ofPath(report.Text.Name), Diagnostics: []protocol.Diagnostic{}}
	if report.Text.Open {
		params.Version.Set(report.Text.Version)
	}
	t := s.newTranslator(report)
	for _, finding := range report.Findings {
		params.Diagnostics = append(params.Diagnostics, t.diagnostic(finding))
	}
	if report.Cut > 0 {
		params.Diagnostics = append(params.Diagnostics, protocol.Diagnostic{
			Severity: protocol.DiagnosticSeverityInformation, Source: diagnosticSource,
			Message: protocol.String(fmt.Sprintf("%d of this file's %d findings are not shown; the command line reports all", report.Cut, report.Cut+len(report.Findings))),
		})
	}
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, &params)
}

func (s *server) withdraw(path string) {
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: s.uris.ofPath(path), Diagnostics: []protocol.Diagnostic{}})
}

// translator turns the findings of one report into diagnostics.
type translator struct {
	*server
	*mapper
	mappers map[string]*mapper
	report  session.Report
}

func (s *server) newTranslator(report session.Report) *translator {
	return &translator{s, s.client.units.mapper(report.Text), map[string]*mapper{}, report}
}

func (t *translator) diagnostic(finding checker.Finding) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range: t.location(finding.Location), Severity: severities[finding.Severity], Source: diagnosticSource,
		Message: protocol.String(printable(strings.Join(append([]string{finding.Message}, detailLines(finding, t.report.Rules[finding.Rule], maxRuleInDiagnostic)...), "\n"))),
	}
	if finding.Rule != "" {
		d.Code = protocol.String(finding.Rule)
	}
	for _, related := range finding.Related {
		text := t.report.Texts[related.File]
		if text == nil {
			continue
		}
		if t.mappers[related.File] == nil {
			t.mappers[related.File] = t.units.mapper(text)
		}
		if name, err := t.uris.of(text.File); err == nil {
			at := protocol.Location{URI: name, Range: t.mappers[related.File].location(related.Location)}
			d.RelatedInformation = append(d.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: at, Message: printable(related.Message)})
		}
	}
	return d
}

// printable escapes control characters but line breaks, since many editors run in a terminal.
func printable(message string) string {
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		lines[i] = source.Printable(line)
	}
	return strings.Join(lines, "\n")
}
