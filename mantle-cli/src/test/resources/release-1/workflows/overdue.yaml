name: overdue
timeout: 1h
steps:
  - {name: rest, action: flow/sleep, params: {duration: 30d}}
hooks:
  on_failure: [{name: alert, action: shop/work, params: {label: overdue/alert}}]
