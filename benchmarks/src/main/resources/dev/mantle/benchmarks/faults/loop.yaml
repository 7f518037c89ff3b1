name: loop
description: Three rounds, two at a time, and a hook. Gives 3n + 60.
inputs: {n: {type: integer}}
triggers: [{type: webhook, path: /hooks/loop, rate_limit: none}]
steps:
  - name: each
    action: http/request
    for_each: [10, 20, 30]
    max_concurrent: 2
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} each[{{ loop.index }}] {{ attempt.number }} {{ attempt.idempotency_key }}
        200 {{ inputs.n }} {{ loop.item }}
    hooks:
      post:
        - name: tidy
          action: http/request
          params:
            method: POST
            url: "{{ env.LEDGER }}"
            body: >-
              {{ env.PROCESS }} {{ execution.id }} each:post/tidy {{ attempt.number }} {{ attempt.idempotency_key }}
              200 0
outputs:
  n: >
    {{ steps.each.output.results[0].json.n + steps.each.output.results[1].json.n + steps.each.output.results[2].json.n }}
