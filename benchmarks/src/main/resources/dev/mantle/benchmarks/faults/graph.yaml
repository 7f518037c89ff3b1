name: graph
description: A diamond that gives 2n + 7, beside a step that must not be repeated.
inputs: {n: {type: integer}}
triggers: [{type: webhook, path: /hooks/graph, rate_limit: none}]
steps:
  - name: top
    action: http/request
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} top {{ attempt.number }} {{ attempt.idempotency_key }}
        200 {{ inputs.n }} 1
  - name: left
    action: http/request
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} left {{ attempt.number }} {{ attempt.idempotency_key }}
        200 {{ steps.top.output.json.n }} 2
  - name: right
    action: http/request
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} right {{ attempt.number }} {{ attempt.idempotency_key }}
        200 {{ steps.top.output.json.n }} 3
  - name: once
    action: http/request
    on_interrupt: fail
    continue_on_error: true
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} once {{ attempt.number }} {{ attempt.idempotency_key }}
        200 0
  - name: bottom
    action: data/set
    params: {n: "{{ steps.left.output.json.n + steps.right.output.json.n }}"}
outputs: {n: "{{ steps.bottom.output.n }}"}
