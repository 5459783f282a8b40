package table

// ReportTab is the name of the tab of findings in a workbook that steplint gives back. It holds no data.
const ReportTab = "steplint findings"
