name: follower
triggers:
  - {type: run_completed, workflow: sleeping}
  - {type: webhook, path: /hooks/follower}
steps:
  - {name: work, action: shop/work, params: {label: "follower/{{ trigger.workflow }}"}}
