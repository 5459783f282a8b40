package cel

import (
	"math"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/eval"
)

// vector has zeros in the dimensions that its list lacks.
type vector [3]float64

func (a vector) plus(b vector) vector  { return vector{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }
func (a vector) minus(b vector) vector { return vector{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func (a vector) length() float64       { return math.Sqrt(a.dot(a)) }

// The conversions keep a processor from fusing the operations, so that results are the same on all.

func (a vector) times(k float64) vector {
	return vector{float64(a[0] * k), float64(a[1] * k), float64(a[2] * k)}
}

func (a vector) dot(b vector) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2])
}

func (a vector) cross(b vector) vector {
	part := func(i, j int) float64 { return float64(a[i]*b[j]) - float64(a[j]*b[i]) }
	return vector{part(1, 2), part(2, 0), part(0, 1)}
}

func (a vector) list(dimensions int) ref.Val {
	parts := make([]ref.Val, dimensions)
	for i := range parts {
		parts[i] = types.Double(a[i])
	}
	return listOfValues(parts)
}

// vectorReader keeps the first fault, and the most dimensions that a vector had.
type vectorReader struct {
	e          *Evaluator
	dimensions int
	err        ref.Val
}

func (r *vectorReader) refuse() {
	r.err = types.NewErr("a vector is a list of at most three numbers")
}

func (r *vectorReader) read(value ref.Val) (v vector) {
	if l, isOurs := value.(*list); isOurs && l.aggregate.IsAggregate() {
		return r.readStored(l.aggregate)
	}
	parts, isList := value.(traits.Lister)
	if !isList || sizeOf(parts) > len(v) {
		r.refuse()
		return v
	}
	r.dimensions = max(r.dimensions, sizeOf(parts))
	for i := range sizeOf(parts) {
		switch part := elementAt(parts, i).(type) {
		case types.Double:
			v[i] = float64(part)
		case types.Int:
			v[i] = float64(part)
		default:
			r.refuse()
			return v
		}
	}
	return v
}

func (r *vectorReader) readStored(parts eval.Value) (v vector) {
	if !parts.IsAggregate() || parts.Len() > len(v) {
		r.refuse()
		return v
	}
	r.dimensions = max(r.dimensions, parts.Len())
	if !r.e.plain && eval.StoredReals(parts, v[:]) {
		return v
	}
	for i := range parts.Len() {
		part := r.e.element(parts, i)
		if part.Kind() != eval.Real && part.Kind() != eval.Integer {
			r.refuse()
			return v
		}
		v[i] = part.Float()
	}
	return v
}

// readAll reads a list of vectors into one of the evaluator's buffers.
func (r *vectorReader) readAll(buffer int, value ref.Val) []vector {
	elements, all := value.(traits.Lister), r.e.points[buffer][:0]
	r.e.spend(sizeOf(elements))
	ours, isOurs := value.(*list)
	for i := range sizeOf(elements) {
		if isOurs {
			all = append(all, r.readStored(ours.valueAt(i)))
		} else {
			all = append(all, r.read(elementAt(elements, i)))
		}
	}
	r.e.points[buffer] = all
	return all
}

// orError returns the reader's fault in the place of a result.
func (r *vectorReader) orError(result ref.Val) ref.Val {
	if r.err != nil {
		return r.err
	}
	return result
}

func onVectors(compute func(a, b vector, dimensions int) ref.Val) func(*Evaluator, ref.Val, ref.Val) ref.Val {
	return func(e *Evaluator, first, second ref.Val) ref.Val {
		r := vectorReader{e: e}
		a, b := r.read(first), r.read(second)
		return r.orError(compute(a, b, r.dimensions))
	}
}

func vectorAdd(a, b vector, dimensions int) ref.Val { return a.plus(b).list(dimensions) }
func vectorSub(a, b vector, dimensions int) ref.Val { return a.minus(b).list(dimensions) }
func vectorCross(a, b vector, _ int) ref.Val        { return a.cross(b).list(len(a)) }
func vectorDot(a, b vector, _ int) ref.Val          { return types.Double(a.dot(b)) }
func vectorDistance(a, b vector, _ int) ref.Val     { return types.Double(a.minus(b).length()) }

func vectorLength(e *Evaluator, operand, _ ref.Val) ref.Val {
	r := vectorReader{e: e}
	return r.orError(types.Double(r.read(operand).length()))
}

func vectorScale(e *Evaluator, operand, factor ref.Val) ref.Val {
	r := vectorReader{e: e}
	scaled := r.read(operand).times(float64(factor.(types.Double)))
	return r.orError(scaled.list(r.dimensions))
}

func vectorSum(e *Evaluator, operand, _ ref.Val) ref.Val {
	r, sum := vectorReader{e: e}, vector{}
	for _, v := range r.readAll(0, operand) {
		sum = sum.plus(v)
	}
	return r.orError(sum.list(r.dimensions))
}
