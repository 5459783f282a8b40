package cel_test

import "testing"

const depotSchema = `SCHEMA depot;
TYPE hours = REAL; END_TYPE;
TYPE word = STRING; END_TYPE;
TYPE amount = SELECT (hours, word); END_TYPE;
TYPE subject = SELECT (Design, Item); END_TYPE;
TYPE remark = SELECT (word, Item); END_TYPE;
ENTITY Product SUPERTYPE OF (ONEOF (Design, Item) ANDOR Hazard); id : STRING; END_ENTITY;
ENTITY Design SUBTYPE OF (Product); END_ENTITY;
ENTITY Item SUBTYPE OF (Product); END_ENTITY;
ENTITY Hazard SUBTYPE OF (Product); END_ENTITY;
ENTITY Method; id : STRING; END_ENTITY;
ENTITY Job; method : Method; took : amount; said : OPTIONAL remark; END_ENTITY;
ENTITY Made; design : Design; item : Item; END_ENTITY;
ENTITY Touches; job : Job; things : SET [1:?] OF subject; END_ENTITY;
END_SCHEMA;`

const depotData = `#1=DESIGN('d');#2=ITEM('i');#3=METHOD('m');#4=JOB(#3,HOURS(1.5),$);#5=MADE(#1,#2);#6=TOUCHES(#4,(#2));`

func TestImpossibleStepsAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"Job", `self.follow('Touches.job')`, `5:25: this step starts from Touches, but it is taken from Job, which is never one; did you mean '<- Touches.job'?`},
		{"Job", `self.follow('Touches.things')`, `5:25: this step starts from Touches, but it is taken from Job, which is never one; did you mean 'Touches.job -> things'?`},
		{"Job", `self.follow('Job.method', 'Design.id')`, `5:39: this step starts from Design, but it is taken from Method, which is never one; did you mean 'Method.id'?`},
		{"Job", `self.follow('<- Made.item')`, `5:25: Made.item is of type Item, so it never refers to Job; did you mean to follow 'Job.said' first?`},
		{"Item", `self.follow('Job.method')`, `5:25: this step starts from Job, but it is taken from Item, which is never one; did you mean 'Job.said -> method'?`},
		{"Method", `self.follow('<- Touches.job')`, `5:25: Touches.job is of type Job, so it never refers to Method; did you mean to follow '<- Job.method' first?`},
		{"Job", `self.follow('Job.method', 'Item')`, `5:39: this step starts from Item`},
		{"Job", `self.follow('Job.took', 'Item')`, `5:29: Job.took is of type amount, so it never refers to an instance`},
		{"Job", `self.usedIn('Touches.things')`, `5:25: Touches.things is of type SET [1:?] OF subject, so it never refers to Job; did you mean usedIn('Touches.job')?`},
		{"Design", `self.follow('<- Made.item')`, `5:25: Made.item is of type Item, so it never refers to Design; did you mean '<- Made.design'?`},
		{"Design", `self.follow('Made.item -> design')`, `5:25: Made.item is of type Item, so it never refers to Design; did you mean 'Made.design -> item'?`},
		{"Product", `(self.is('Item') ? self.follow('Job.method') : [])`, `5:44: this step starts from Job`},
		{"Design", `self.reachable('Job.method', '<- Made.item')`, `5:28: this step starts from Job`},
		{"Design", `instances('Job').map(j, j.method).follow('<- Touches.job')`, `5:54: Touches.job is of type Job, so it never refers to Method`},
	} {
		expectLines(t, c[1], report(depotSchema, ruleFor(c[0], "size("+c[1]+") == 0"), part21("DEPOT", depotData)), "r.yaml:"+c[2])
	}
}

func TestPossibleStepsAreTaken(t *testing.T) {
	for _, c := range [][2]string{
		{"Item", `self.follow('Hazard') == []`}, // a complex instance may be both
		{"Item", `self.follow('Product', '<- Made.item', 'Made.design', 'Product.id') == ['d']`},
		{"Job", `self.follow('Touches.job -> things', 'Made.item -> design') == instances('Design')`},
		{"Job", `self.follow('*', '<- Job.method') == [self]`},
		{"Job", `size(self.reachable('Made.item -> design', 'Touches.job -> things')) == 2`},
		{"Job", `self.follow('Job.took') == [1.5]`},
		// A variable or function that several rules share may have a branch for each.
		{"Job", `size(self.is('Item') ? self.usedIn('Made.item') : self.follow('Job.method')) == 1`},
		{"Item", `size(self.is('Item') ? self.usedIn('Made.item') : self.follow('Job.method')) == 1`},
	} {
		expectTrue(t, depotSchema, part21("DEPOT", depotData), c[0], c[1])
	}
	absent := ruleFor("[Design, Bridge]", "self.usedIn('Touches.job') == []", "optional: Bridge")
	expectLines(t, "an absent entity may have such users elsewhere", report(depotSchema, absent, part21("DEPOT", depotData)))
}

func TestOperandsThatNeverFit(t *testing.T) {
	for assert, want := range map[string]string{
		`self.said * 2 > 1`:          `5:12: "said" can only be`,
		`self.said > 1`:              `5:12: "said" can only be`,
		`self.took < now`:            `5:12: "took" can only be`,
		`[self].sum() == self`:       `5:17: sum() cannot be applied to a list(instance)`,
		`['a'].sum() == 'a'`:         `5:16: sum() cannot be applied to a list(string)`,
		`max(1, 2) > 1`:              `5:10: "max" cannot be applied to (int, int); it follows a list`,
		`now + 3 > now`:              `5:11: "+" cannot be applied to (timestamp, int); use addDays()`,
		`typeNames(self) == ['Job']`: `5:7: typeNames takes an attribute`,
	} {
		expectLines(t, assert, report(depotSchema, ruleFor("Job", assert), part21("DEPOT", depotData)), "r.yaml:"+want)
	}
}
