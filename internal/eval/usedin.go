package eval

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

func (m *Machine) usersIn(v Value, role schema.Role) []population.ID {
	if v.Kind() != Instance || role.Attribute == nil {
		return nil
	}
	if m.hasFaults {
		m.taint |= m.pop.UserDoubts(v.ID(), role.Entity)
	}
	return m.pop.UsersIn(v.ID(), role)
}

func (m *Machine) uses(v Value) (users []population.ID, attributes []uint32) {
	if v.Kind() != Instance {
		return nil, nil
	}
	if m.hasFaults {
		m.taint |= m.pop.UserDoubts(v.ID(), nil)
	}
	return m.pop.Uses(v.ID())
}

func (m *Machine) roleNamed(name string) schema.Role {
	role, known := m.roles[name]
	if !known {
		if len(m.roles) >= maxCachedNames {
			clear(m.roles)
		}
		role, _ = m.program.model.ResolveRole(name)
		m.roles[name] = role
	}
	return role
}

// usedIn is USEDIN. A user appears once for each of its references.
func (m *Machine) usedIn(v, role Value) Value {
	switch {
	case !v.exists() || role.Kind() != String:
		return Value{}
	case role.Len() == 0:
		users, _ := m.uses(v)
		return instancesValue(bag, users)
	}
	return instancesValue(bag, m.usersIn(v, m.roleNamed(role.Text())))
}

func (m *Machine) rolesOf(v Value) Value {
	if !v.exists() {
		return Value{}
	}
	_, attributes := m.uses(v)
	roles := emptyAggregate(set)
	for len(attributes) > 0 {
		a := m.program.model.Attributes[attributes[0]]
		next, _ := slices.BinarySearch(attributes, a.ID+1)
		attributes = attributes[next:]
		roles = m.appended(roles, textValue(String, a.Owner.QualifiedName()+"."+strings.ToUpper(a.Name)).withForm(roleName))
	}
	return roles
}

func (m *Machine) extent(entity *schema.Entity) Value {
	if m.hasFaults {
		m.taint |= m.pop.ExtentDoubts(entity)
	}
	extent, known := m.extents[entity]
	if !known {
		extent = instancesValue(set, m.pop.Extent(entity))
		m.extents[entity] = extent
	}
	return extent
}
