schema: "KINDS { 1 0 10303 999 1 }"
$ignore: "aggregate-duplicate: the sample repeats itself"
$header:
  - $type: file_description
    description: [Every kind of value, a second line]
    implementation_level: "3;1"
  - $type: file_name
    name: sample.stp
    time_stamp: "2024-02-29T09:30:00"
    author: [Zoë]
    organization: [""]
    preprocessor_version: ""
    originating_system: ""
    authorization: ""
  - $type: section_language
    default_language: en
$sections:
  - name: values
    schema: KINDS
  - name: things
    schema: KINDS
    instances: ["#10", "#11", "#18446744073709551615", "a */ name", "#20"]
instances:
  "#1":
    $type: scalars
    i: -9223372036854775808
    r: -0.0
    "n": 3
    s: "it's \\ \"\né😀"
    b: "101"
    flag: true
    l: unknown
    e: "null"
    m: 1.7976931348623157e+308
  "#2":
    $type: scalars
    i: 9223372036854775807
    r: 5.0e-324
    "n": 3.0
    s: "007"
    b: ""
    flag: false
    l: false
    e: t
    m: 0.1
  "#3":
    $type: aggregates
    grid: [[1.0, 1000000.0], []]
    sparse: ["NO", null, plain words]
    things: ["#10", "#10"]
    readings: [{$ref: "#10"}, {$type: series, $value: [{$type: tally, $value: 1}, {$ref: "#11"}]}, {$type: bits, $value: "10100101"}]
  "#4":
    $type: holder
    target: "#99"
    held: "#20"
    shown: {$ref: "#11"}
    other: {$type: simple, $value: {$type: label, $value: ""}}
  "#5":
    $type: ruler
    shown: {$type: metres, $value: 2.5}
    amount: 3
  "#10":
    $type: [sold, soldered, sold_on]
    sold.code: 7
    soldered.code: abc
  "#11":
    $type: heavy
    $ignore: "where/thing.wr1: a balloon"
    mass: -1
  "#18446744073709551615":
    $type: feather
  "a */ name":
    $type: nut
  "#20":
    $type: screw
