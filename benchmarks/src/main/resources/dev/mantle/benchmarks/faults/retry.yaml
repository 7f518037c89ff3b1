name: retry
description: A step whose first attempt fails, and a last hook. Gives n + 2.
inputs: {n: {type: integer}}
triggers: [{type: webhook, path: /hooks/retry, rate_limit: none}]
steps:
  - name: flaky
    action: http/request
    retry: {max_attempts: 2, initial_delay: 100ms}
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} flaky {{ attempt.number }} {{ attempt.idempotency_key }}
        {{ attempt.number == 1 ? 503 : 200 }} {{ inputs.n }} {{ attempt.number }}
hooks:
  on_finish:
    - name: last
      action: http/request
      params:
        method: POST
        url: "{{ env.LEDGER }}"
        body: >-
          {{ env.PROCESS }} {{ execution.id }} on_finish/last {{ attempt.number }} {{ attempt.idempotency_key }}
          200 0
outputs: {n: "{{ steps.flaky.output.json.n }}"}
