version: 1
arm: tool_arm.exp
mim: tool_mim.exp
entities:
  Tool:
    mim: item
    path: item.kind = 'tool'
    attributes:
      name: item.name
      amount: |
        item <- stock.counted
        stock.amount
