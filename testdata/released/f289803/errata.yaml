version: 1
errata:
  - reason: The bore must pass 1, not 10.
    evidence: Table 4 of the specification.
    corrections:
      - in: pipe
        hashes: [9621064dcc0a4599]
        replace: "10.0"
        with: "1.0"
