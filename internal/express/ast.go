// Package express parses the EXPRESS language (ISO 10303-11, 1994 and 2004) into syntax trees.
//
// It parses generously and resolves nothing. Trees are never changed after parsing, so
// several compiled models can share one.
package express

import "github.com/steplint/steplint/internal/source"

// Ident is a name as written, with the lower-case Key that it is looked up by.
type Ident struct {
	Name, Key string
	Span      source.Span
}

// Schema is one SCHEMA declaration.
type Schema struct {
	Name       Ident
	File       *source.File
	Span       source.Span
	Interfaces []Interface
	// Skimmed is set by Skim, which is only for text that has no fault.
	Skimmed bool
	Declarations
}

// Interface is a USE FROM or REFERENCE FROM clause. No Items means the whole schema.
type Interface struct {
	Use    bool
	Schema Ident
	Items  []Import
}

// Import is one interfaced name. As equals Name when it is not renamed.
type Import struct{ Name, As Ident }

// Declarations is what a schema or an algorithm declares.
type Declarations struct {
	Constants   []*Variable
	Types       []*TypeDecl
	Entities    []*Entity
	Algorithms  []*Algorithm
	Constraints []*SubtypeConstraint
}

// Variable is a constant, a formal parameter or a local variable.
type Variable struct {
	Name  Ident
	Type  *TypeSpec
	Value *Expr
	// ByReference marks a procedure's VAR parameter.
	ByReference bool
}

// TypeKind tells the forms of a type apart.
type TypeKind uint8

// The kinds of type. The parser writes NamedType for any reference to a declaration;
// EntityType and InvalidType appear only once it is resolved.
const (
	InvalidType TypeKind = iota
	IntegerType
	RealType
	NumberType
	BooleanType
	LogicalType
	StringType
	BinaryType
	ArrayType
	ListType
	BagType
	SetType
	AggregateType
	GenericType
	GenericEntityType
	EnumerationType
	SelectType
	NamedType
	EntityType
)

var typeKeywords = [...]string{
	IntegerType: "INTEGER", RealType: "REAL", NumberType: "NUMBER", BooleanType: "BOOLEAN",
	LogicalType: "LOGICAL", StringType: "STRING", BinaryType: "BINARY", ArrayType: "ARRAY",
	ListType: "LIST", BagType: "BAG", SetType: "SET", AggregateType: "AGGREGATE",
	GenericType: "GENERIC", GenericEntityType: "GENERIC_ENTITY", EnumerationType: "ENUMERATION",
	SelectType: "SELECT", NamedType: "TYPE", EntityType: "ENTITY",
}

// String returns the kind's keyword.
func (k TypeKind) String() string { return typeKeywords[k] }

// IsAggregate reports whether values of the kind have elements.
func (k TypeKind) IsAggregate() bool { return ArrayType <= k && k <= AggregateType }

// TypeSpec is a type as written.
type TypeSpec struct {
	Kind TypeKind
	Span source.Span
	// Name is the referenced declaration, or the base of a BASED_ON select or enumeration.
	Name Ident
	// Label is the lower-case name after GENERIC: or AGGREGATE:, which ties types of one algorithm together.
	Label string

	Element          *TypeSpec
	Low, High        *Expr
	Optional, Unique bool

	// Width is the width of a STRING or BINARY, or the precision of a REAL.
	Width *Expr
	Fixed bool

	Items                    []Ident
	Extensible, EntitiesOnly bool
}

// TypeDecl is a TYPE declaration.
type TypeDecl struct {
	Name  Ident
	Type  *TypeSpec
	Where []Clause
}

// Clause is one rule of a WHERE. An unlabelled rule has an empty Label.
type Clause struct {
	Label Ident
	Expr  func() *Expr
}

// Entity is an ENTITY declaration.
type Entity struct {
	Name     Ident
	Abstract bool
	// Subtypes is the SUPERTYPE OF expression, made of Name, OneOf, And and AndOr nodes.
	Subtypes   *Expr
	Supertypes []Ident
	Attributes []*Attribute
	Unique     []Unique
	Where      []Clause
}

// AttributeKind tells where an attribute's value comes from.
type AttributeKind uint8

// The kinds of attribute.
const (
	Explicit AttributeKind = iota
	Derived
	Inverse
)

// AttributeRef names an attribute; Entity is empty unless it is qualified.
type AttributeRef struct{ Entity, Name Ident }

// Attribute is an attribute declaration.
type Attribute struct {
	Kind AttributeKind
	// Name is what the attribute is called from here on, after any RENAMED.
	Name       Ident
	Redeclares *AttributeRef
	Optional   bool
	Type       *TypeSpec
	Value      *Expr
	For        AttributeRef
}

// Unique is one rule of a UNIQUE clause.
type Unique struct {
	Label      Ident
	Attributes []AttributeRef
	Span       source.Span
}

// SubtypeConstraint is a SUBTYPE_CONSTRAINT declaration.
type SubtypeConstraint struct {
	Name, Entity Ident
	Abstract     bool
	TotalOver    []Ident
	Subtypes     *Expr
}

// AlgorithmKind tells functions, procedures and global rules apart.
type AlgorithmKind uint8

// The kinds of algorithm.
const (
	Function AlgorithmKind = iota
	Procedure
	Rule
)

// Algorithm is a FUNCTION, PROCEDURE or RULE.
type Algorithm struct {
	Kind       AlgorithmKind
	Name       Ident
	Span       source.Span
	Parameters []*Variable
	Result     *TypeSpec
	For        []Ident
	Declarations
	Locals []*Variable
	Body   func() []*Stmt
	Where  []Clause
}

// StmtKind tells statements apart.
type StmtKind uint8

// The kinds of statement, with the fields that each uses.
const (
	AliasStmt    StmtKind = iota // ALIAS Var FOR Value; Body
	AssignStmt                   // Target := Value
	CallStmt                     // Value, a Call or a Name
	CaseStmt                     // CASE Value OF Cases OTHERWISE Else
	CompoundStmt                 // BEGIN Body END, or the null statement
	EscapeStmt
	IfStmt     // IF Value THEN Body ELSE Else
	RepeatStmt // REPEAT Var := Loop...; Body
	ReturnStmt // RETURN (Value), which may be nil
	SkipStmt
)

// Stmt is a statement.
type Stmt struct {
	Kind          StmtKind
	Span          source.Span
	Var           Ident
	Target, Value *Expr
	Body, Else    []*Stmt
	Cases         []Case
	Loop          Loop
}

// Case is one action of a CASE statement.
type Case struct {
	Labels []*Expr
	Action *Stmt
}

// Loop holds the controls of a REPEAT; any may be nil.
type Loop struct{ From, To, By, While, Until *Expr }
