name: scheduled
triggers:
  - {type: cron, schedule: "0 9 * * *"}
  - {type: cron, name: paused, schedule: "0 10 * * *"}
steps:
  - {name: work, action: shop/work, params: {label: "scheduled/{{ trigger.scheduled_at }}"}}
