package part21

// ReadInStretches is Read with a chosen stretch size, so that small files take the parallel path.
var ReadInStretches = read
