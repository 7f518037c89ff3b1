name: parent
description: A sleep, at times long enough to leave its node, and then a child. Gives 2n + 1.
inputs: {n: {type: integer}}
triggers: [{type: webhook, path: /hooks/parent, rate_limit: none}]
sequential: true
steps:
  - name: nap
    action: flow/sleep
    params: {duration: "{{ inputs.n % 3 == 0 ? '2s' : '50ms' }}"}
  - name: call
    action: workflow/run
    params: {workflow: child, inputs: {n: "{{ inputs.n }}"}}
  - name: after
    action: http/request
    params:
      method: POST
      url: "{{ env.LEDGER }}"
      body: >-
        {{ env.PROCESS }} {{ execution.id }} after {{ attempt.number }} {{ attempt.idempotency_key }}
        200 {{ steps.call.output.outputs.n }} 1
outputs: {n: "{{ steps.after.output.json.n }}"}
