package plan

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// Walk says that a function does what one of patterns.exp does, however it is worded. As written,
// those follow every path of a graph, which takes exponential time.
type Walk struct {
	Kind WalkKind
	// Through holds the names of the types that the walk passes, and Role that of the users which it collects.
	Through []string
	Role    string
	// Holders is the inverse attribute that HeldIn looks in.
	Holders *schema.Attribute
}

// WalkKind is the name of a pattern.
type WalkKind string

// The patterns.
const (
	Distinct     WalkKind = "distinct"
	UsersAbove   WalkKind = "users_above"
	HoldersAbove WalkKind = "holders_above"
	HeldIn       WalkKind = "held_in"
)

//go:embed patterns.exp
var patternText string

// patterns maps the normal form of each pattern to its name.
var patterns = sync.OnceValue(func() map[string]WalkKind {
	parsed, err := express.Parse(source.NewFile("patterns.exp", patternText))
	if err != nil {
		panic(err)
	}
	model, _ := schema.Compile(parsed, nil) // it imports nothing, so there is no look-up to fail
	kinds := map[string]WalkKind{}
	for _, a := range model.Algorithms {
		kinds[normalForm(a, func(a *schema.Algorithm) *schema.Algorithm { return a }).text] = WalkKind(a.Key)
	}
	return kinds
})

// normalForm is empty for a function that has none, or whose result is neither a set nor logical.
func normalForm(a *schema.Algorithm, resolveCallee func(*schema.Algorithm) *schema.Algorithm) canonicalForm {
	if a.Result == nil || a.Result.Base.Kind != express.SetType && a.Scope.Model.SortsOf(a.Result) != schema.Logicals {
		return canonicalForm{}
	}
	t := (&normaliser{resolveCallee: resolveCallee, recurs: map[*schema.Algorithm]bool{}}).function(a)
	if t.isOpaque() {
		return canonicalForm{}
	}
	form := t.canonical(nil, false)
	form.text += strconv.Itoa(len(a.Parameters))
	return form
}

func (p *Planner) walkOf(a *schema.Algorithm) *Walk {
	return p.walks.Get(a, func() *Walk { return walkIn(normalForm(a, p.resolveCallee)) })
}

func walkIn(form canonicalForm) *Walk {
	if form.text == "" || patterns()[form.text] == "" {
		return nil
	}
	walk := &Walk{Kind: patterns()[form.text]}
	for _, hole := range form.holes {
		switch {
		case hole.op == isOfType:
			walk.Through = hole.names
		case hole.op == inverseOf:
			walk.Holders = hole.attribute
		case walk.Role != "" && !strings.EqualFold(walk.Role, hole.names[0]):
			return nil
		default:
			walk.Role = hole.names[0]
		}
	}
	return walk
}
