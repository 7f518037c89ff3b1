name: tick
triggers: [{type: cron, schedule: "* * * * *", catch_up: all}]
steps: [{name: add, action: ledger/add, params: {n: 0, more: 0}}]
