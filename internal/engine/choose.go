package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// Misfit reads the data under a model, and counts what the model has no place for; see
// population.Population.Misfits. It is asked only where the names leave several editions open.
type Misfit func(*schema.Model) (int, error)

// Choice is the rules that govern some data, and how they came to be chosen.
type Choice struct {
	*Compiled
	// Edition is the id of the governing edition, or several joined by "+". It is empty if the
	// catalogue has none of the schemas.
	Edition string
	// caveats holds the warning for a declared name, as written.
	caveats map[string]string
}

// Caveat returns a warning if the data is not checked against just what a declared name says, or else "".
func (c Choice) Caveat(written string) string {
	name := SchemaName(written)
	if caveat, known := c.caveats[written]; known || c.Model.Schema(strings.ToLower(name)) != nil {
		return caveat
	}
	return fmt.Sprintf("the data declares schema %s, but is checked against %s", source.Quote(name), c.Model.RootNames())
}

// demand is the names that one edition has to satisfy.
type demand struct {
	catalogue.Claim
	written []string
}

// claim returns one without editions for a name that is not the catalogue's to resolve.
func (l *Library) claim(written string) (catalogue.Claim, error) {
	name, claim := SchemaName(written), l.catalogued(written)
	if len(claim.Editions) == 0 || named(l.given, strings.ToLower(name)) != nil {
		return catalogue.Claim{}, nil
	}
	if claim.Naming != catalogue.Official {
		// A schema that really has the name comes before any guess.
		if found, err := l.Find(strings.ToLower(name)); found != nil || err != nil {
			return catalogue.Claim{}, err
		}
	}
	return claim, nil
}

// demands sorts names into those that call for an edition, and the schemas of the others.
func (l *Library) demands(names []string) (demands []demand, roots []*express.Schema, err error) {
	var plain []string
	for _, written := range names {
		claim, err := l.claim(written)
		if err != nil {
			return nil, nil, err
		}
		switch i := slices.IndexFunc(demands, func(d demand) bool { return d.Overlaps(claim) }); {
		case len(claim.Editions) == 0:
			plain = append(plain, written)
		case i < 0:
			demands = append(demands, demand{claim, []string{written}})
		default:
			demands[i] = demand{demands[i].Join(claim), append(demands[i].written, written)}
		}
	}
	demands = slices.DeleteFunc(demands, func(d demand) bool {
		alone := !slices.ContainsFunc(d.written, func(written string) bool { return l.catalogued(written).Naming != catalogue.Supplement })
		if alone {
			plain = append(plain, d.written...)
		}
		return alone
	})
	for _, written := range plain {
		found, err := l.require(SchemaName(written))
		if err != nil {
			return nil, nil, err
		}
		roots = append(roots, found)
	}
	return demands, roots, nil
}

// catalogued leaves out an amended edition that is neither asked for nor at hand: it is never fetched on a guess.
func (l *Library) catalogued(written string) catalogue.Claim {
	claim := l.builtin.Catalogue().Claim(SchemaName(written), written)
	isLacking := func(e *catalogue.Edition) bool {
		if e.Amends == "" || claim.Naming == catalogue.ByID {
			return false
		}
		file, _ := l.atHand(e, true) // the search for the other editions reports an unreadable folder
		return file == ""
	}
	claim.Editions, claim.Named = slices.DeleteFunc(claim.Editions, isLacking), slices.DeleteFunc(claim.Named, isLacking)
	return claim
}

// Choose returns the EXPRESS rules for data that declares these schemas. No names mean all
// built-in ARM modules. Without misfit, the preferred edition is taken to fit.
func (s *Schemas) Choose(declared []string, misfit Misfit) (Choice, error) {
	if len(declared) == 0 && !s.Overrides() {
		compiled, err := s.byDefault(misfit)
		return Choice{Compiled: compiled}, err
	}
	demands, roots, err := s.wanted(declared)
	if err != nil {
		return Choice{}, err
	}
	choice := Choice{caveats: map[string]string{}}
	for _, d := range demands {
		best, err := s.satisfy(d, roots, misfit)
		if err != nil && len(best.absent) > 0 && len(demands) == 1 && len(roots) == 0 {
			return s.modulesInstead(d, misfit, err)
		}
		if err != nil {
			return Choice{}, err
		}
		roots = append(roots, best.root)
		if caveat := s.caveatOf(d, best); caveat != "" && !s.Overrides() {
			for _, written := range d.written {
				choice.caveats[written] = caveat
			}
		}
	}
	choice.Compiled, err = s.compile(roots)
	if err != nil {
		return Choice{}, err
	}
	var editions []*catalogue.Edition
	for _, root := range roots {
		if e := s.library.editionOf(root); e != nil && !slices.Contains(editions, e) {
			editions = append(editions, e)
			s.noteOtherEdition(choice.caveats, declared, e)
		}
	}
	choice.Edition = strings.Join(catalogue.IDs(editions), "+")
	// A long form holds its modules, so data that declares those is checked against what it says.
	if around := (surroundings{Schemas: s, model: choice.Model}); s.Overrides() && around.isLongForm() {
		for _, written := range declared {
			if around.isModule(written) {
				choice.caveats[written] = ""
			}
		}
	}
	return choice, nil
}

// byDefault returns the built-in ARM modules, or the user's copies of them if the data needs those.
func (s *Schemas) byDefault(misfit Misfit) (*Compiled, error) {
	builtin, err := s.allBuiltin()
	if err != nil || misfit == nil || len(s.library.shelves) == 0 {
		return builtin, err
	}
	least, err := misfit(builtin.Model)
	if err != nil || least == 0 || len(s.library.replacedModules()) == 0 {
		return builtin, err
	}
	own, unfit := s.allModules("own", s.library.Find)
	if unfit != nil {
		return builtin, nil //nolint:nilerr // the data has not asked for these copies, so their faults do not stop it
	}
	if count, err := misfit(own.Model); err != nil || count >= least {
		return builtin, err
	}
	return own, nil
}

// builtinEdition is Choice.Edition where the built-in modules stand in for their long form.
const builtinEdition = "builtin"

// modulesInstead serves data that names the modules' long form and needs nothing more of it, as
// what convert writes does. Other data gets the error that the long form is absent.
func (s *Schemas) modulesInstead(d demand, misfit Misfit, absent error) (Choice, error) {
	if misfit == nil || s.Overrides() || d.Naming != catalogue.Official || !s.library.builtin.isLongForm(d.Editions[0].Schema) {
		return Choice{}, absent
	}
	compiled, err := s.allBuiltin()
	if err != nil {
		return Choice{}, err
	}
	if count, err := misfit(compiled.Model); err != nil || count > 0 {
		return Choice{}, cmp.Or(err, absent)
	}
	choice := Choice{Compiled: compiled, Edition: builtinEdition, caveats: map[string]string{}}
	for _, written := range d.written {
		choice.caveats[written] = ""
	}
	return choice, nil
}

// wanted returns what the user has chosen, or else what the data declares.
func (s *Schemas) wanted(declared []string) (demands []demand, roots []*express.Schema, err error) {
	if !s.Overrides() {
		return s.library.demands(declared)
	}
	for _, schemas := range s.chosen {
		roots = append(roots, governingIn(schemas, declared)...)
	}
	demands = slices.Clone(s.demanded)
	for i, d := range demands {
		// Where the user has named only the schema, the data still names the edition.
		for _, written := range declared {
			if claim := s.library.catalogued(written); len(d.Named) == 0 && d.Overlaps(catalogue.Claim{Editions: claim.Named}) {
				demands[i].Named = claim.Named
			}
		}
	}
	return demands, roots, nil
}

// fit is the outcome of a search among editions.
type fit struct {
	// root is nil if none is at hand.
	root *express.Schema
	// absent are those that might have been taken instead.
	absent []*catalogue.Edition
}

// satisfy takes the edition that is named. If there is none, or it is absent, it takes the best fit.
func (s *Schemas) satisfy(d demand, beside []*express.Schema, misfit Misfit) (best fit, err error) {
	exact := d.Naming == catalogue.ByID
	if len(d.Named) > 0 {
		best, err = s.bestOf(d.Named, exact, beside, misfit)
	}
	if best.root == nil && err == nil {
		best, err = s.bestOf(d.Editions, exact, beside, misfit)
		if len(d.Named) > 0 {
			best.absent = d.Named
		}
	}
	if best.root == nil && err == nil {
		err = notFetched(SchemaName(d.written[0]), best.absent)
	}
	return best, err
}

// bestOf stops at the first edition that fits fully, so most data costs one compilation.
func (s *Schemas) bestOf(editions []*catalogue.Edition, exact bool, beside []*express.Schema, misfit Misfit) (fit, error) {
	var (
		best  fit
		least int
		tried []*express.Schema
	)
	for _, e := range s.library.pathFirst(editions) {
		root, err := s.library.obtain(e, exact)
		switch {
		case err != nil:
			return fit{}, err
		case root == nil:
			best.absent = append(best.absent, e)
			continue
		case misfit == nil || len(editions) == 1:
			return fit{root, best.absent}, nil
		case slices.Contains(tried, root):
			continue
		}
		tried = append(tried, root)
		compiled, err := s.compile(append(slices.Clip(beside), root))
		if err != nil {
			return fit{}, err
		}
		count, err := misfit(compiled.Model)
		if err != nil {
			return fit{}, err
		}
		if best.root == nil || count < least {
			best.root, least = root, count
		}
		if count == 0 {
			break
		}
	}
	return best, nil
}

func (s *Schemas) caveatOf(d demand, best fit) string {
	against := best.root.Name.Name + " in " + best.root.File.Name
	if e := s.library.editionOf(best.root); e != nil {
		against = e.String()
	}
	var names []string
	for _, written := range d.written {
		if quoted := source.Quote(SchemaName(written)); !slices.Contains(names, quoted) {
			names = append(names, quoted)
		}
	}
	lacking := ""
	if len(best.absent) > 0 {
		lacking = fmt.Sprintf("; another edition may fit better, so run %s", fetchCommand(best.absent))
	}
	switch {
	case len(d.Named) > 0 && slices.Equal(best.absent, d.Named):
		return fmt.Sprintf("the data names edition %s, which is neither on the schema path nor in the cache, so it is checked against %s; run %s",
			d.Named[0], against, fetchCommand(d.Named))
	case d.Naming != catalogue.Official:
		return fmt.Sprintf("the data declares %s, an old or unofficial name, and is checked against the best fit, %s%s",
			strings.Join(names, " with "), against, lacking)
	case lacking != "":
		return fmt.Sprintf("the data does not say which edition it follows, and is checked against %s%s", against, lacking)
	}
	return ""
}

// noteOtherEdition warns of each declared name whose identifier is that of another edition of the same schema.
func (s *Schemas) noteOtherEdition(caveats map[string]string, declared []string, used *catalogue.Edition) {
	for _, written := range declared {
		if named := s.library.catalogued(written).Named; len(named) > 0 && named[0].Schema == used.Schema && !slices.Contains(named, used) {
			caveats[written] = cmp.Or(caveats[written], fmt.Sprintf("the data names edition %s, but is checked against %s", named[0], used))
		}
	}
}
