layout: layout.yaml
rules: [rules, recommended]
