// Package sealed lets the public packages hand each other internal values without exporting them.
//
// A public type declared as `type T sealed.Box[V]` shows users no field and no method of the
// box, while any package of this module can convert it back and open it.
package sealed

// Box holds a value that only this module can reach.
type Box[V any] struct{ value V }

// Seal puts a value in a Box.
func Seal[V any](value V) Box[V] { return Box[V]{value} }

// Open returns what a Box, or a type declared as one, holds.
func Open[V any, B ~struct{ value V }](box B) V { return Box[V](box).value }
