name: child
description: Gives 2n.
inputs: {n: {type: integer}}
steps:
  - name: double
    action: http/request
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} double {{ attempt.number }} {{ attempt.idempotency_key }}
        200 {{ inputs.n }} {{ inputs.n }}
outputs: {n: "{{ steps.double.output.json.n }}"}
