package eval

// Patience is the former name of FailureBudget, until its caller has moved.
const Patience = FailureBudget
