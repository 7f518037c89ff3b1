name: tick
description: Fires five times in each minute. Gives n.
inputs: {n: {type: integer}}
triggers:
  - {type: cron, name: clock-1, schedule: "* * * * *", catch_up: all, inputs: {n: 1}}
  - {type: cron, name: clock-2, schedule: "* * * * *", catch_up: all, inputs: {n: 2}}
  - {type: cron, name: clock-3, schedule: "* * * * *", catch_up: all, inputs: {n: 3}}
  - {type: cron, name: clock-4, schedule: "* * * * *", catch_up: all, inputs: {n: 4}}
  - {type: cron, name: clock-5, schedule: "* * * * *", catch_up: all, inputs: {n: 5}}
steps:
  - name: note
    action: http/request
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} note {{ attempt.number }} {{ attempt.idempotency_key }}
        200 {{ inputs.n }}
outputs: {n: "{{ steps.note.output.json.n }}"}
