instances:
  left: {$type: pipe, label: a, bore: 0, ends: [{$type: joint, height: tall}]}
  right: {$type: pipe, label: a, bore: 1, ends: [absent]}
