package diag

// The ids of built-in checks. They are promised to users and never change.
const (
	Syntax             = "syntax"
	Nonstandard        = "nonstandard"
	Header             = "header"
	DuplicateID        = "duplicate-id"
	DanglingReference  = "dangling-reference"
	UnknownEntity      = "unknown-entity"
	UnknownAttribute   = "unknown-attribute"
	AttributeCount     = "attribute-count"
	MissingAttribute   = "missing-attribute"
	DerivedAttribute   = "derived-attribute"
	TypeMismatch       = "type-mismatch"
	Enumeration        = "enumeration"
	Width              = "width"
	SelectMembership   = "select-membership"
	AggregateSize      = "aggregate-size"
	AggregateDuplicate = "aggregate-duplicate"
	InverseCardinality = "inverse-cardinality"
	AbstractEntity     = "abstract-entity"
	SubtypeConstraint  = "subtype-constraint"
	Mapping            = "mapping"
	NotEvaluated       = "not-evaluated"
	Suppression        = "suppression"
)

// Rule describes a rule to users.
type Rule struct {
	ID       string
	Severity Severity
	// Impact, if set, is that of all its findings.
	Impact Impact
	// Summary is one sentence, and Help says why the rule exists or how to satisfy it.
	Summary, Help string
	// Source is the rule's own text, in Language (express or cel); built-in checks have none.
	Source, Language string
}

// GoPrefix starts the id of a rule that a program has written in Go.
const GoPrefix = "go/"

// Catalogue lists what readers and the engine report. The rules of package checks are beside their code.
var Catalogue = []Rule{
	{
		ID: Syntax, Severity: Error, Summary: "Text cannot be read.",
		Help: "Reading resumes at the next instance, and the message counts the records skipped if there are several. References to the unreadable instance are not reported, and rules that read it are not held against other instances.",
	},
	{
		ID: Nonstandard, Severity: Warning, Impact: Formal, Summary: "Text is not what the standard spells, but has one plain meaning.",
		Help: "That meaning is used, but a stricter reader may refuse the file. Each kind is reported once per file, with a count.",
	},
	{
		ID: Header, Severity: Warning, Impact: Formal, Summary: "The Part 21 header breaks its own schema, or the data names another schema or edition than the one in use.",
		Help: "The data is still checked. A header holds FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, in that order, and its time stamp is blank or ISO 8601.",
	},
	{
		ID: DuplicateID, Severity: Error, Summary: "Two instances have the same name.",
		Help: "References to the name are ambiguous. The later instance is not checked until one is renamed.",
	},
	{
		ID: DanglingReference, Severity: Error, Summary: "A reference names an absent instance.",
		Help: "Add the instance or correct the name. Instance names are case-sensitive.",
	},
	{
		ID: UnknownEntity, Severity: Error, Summary: "An instance is of an entity that the schema does not have.",
		Help: "Correct the name, or add the schema that declares the entity to those that govern the data.",
	},
	{
		ID: UnknownAttribute, Severity: Error, Summary: "An instance has an attribute that its entity does not have.",
		Help: "Correct the name, or use the subtype that declares the attribute.",
	},
	{
		ID: AttributeCount, Severity: Error, Summary: "A Part 21 record has too many or too few parameters.",
		Help: "A record has one parameter for each explicit attribute, those of supertypes first. Write $ for one that is unset.",
	},
	{
		ID: MissingAttribute, Severity: Error, Summary: "A mandatory value is unset.",
		Help: "Only an OPTIONAL attribute, or an element of an ARRAY OF OPTIONAL, may be unset.",
	},
	{
		ID: DerivedAttribute, Severity: Error, Summary: "A derived attribute has a value, or an explicit one has *.",
		Help: "The schema computes derived and inverse attributes. Part 21 writes * for an inherited attribute that a subtype derives; JSON and YAML leave it out.",
	},
	{
		ID: TypeMismatch, Severity: Error, Summary: "A value is not of its attribute's type.",
		Help: "The type that counts is that of the most specific redeclaration of the attribute.",
	},
	{
		ID: Enumeration, Severity: Error, Summary: "A value is not an item of its enumeration.",
		Help: "An EXTENSIBLE enumeration also holds the items that any governing schema adds.",
	},
	{
		ID: SelectMembership, Severity: Error, Summary: "A value is of a type that its select does not admit.",
		Help: "A select admits its members, their subtypes, and what the governing schemas add with BASED_ON.",
	},
	{
		ID: Mapping, Severity: Warning, Impact: Degrades, Summary: "MIM data has no single ARM reading.",
		Help: "The mapping gives more than one value or entity where the ARM has room for one. Nothing is guessed.",
	},
	{
		ID: NotEvaluated, Severity: Warning, Impact: Degrades, Summary: "A rule could not be decided.",
		Help: "The rule neither passed nor failed. The message gives the cause: a limit, an error in the rule, or data in another file.",
	},
	{
		ID: Suppression, Severity: Warning, Impact: Formal, Summary: "A suppression is malformed or hides nothing.",
		Help: "A suppression names rules and gives a reason. Remove it once the finding is gone.",
	},
}
