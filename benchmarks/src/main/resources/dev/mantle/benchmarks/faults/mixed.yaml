name: mixed
description: A graph with a loop, a child, a sleep, a retry and hooks. Its output is 6n + 11.
inputs: {n: {type: integer}}
triggers: [{type: webhook, path: /hooks/mixed, rate_limit: none}]
steps:
  - {name: first, action: ledger/add, params: {n: "{{ inputs.n }}", more: 1}}
  - name: flaky
    action: ledger/add
    retry: {max_attempts: 2, initial_delay: 50ms}
    params: {n: "{{ steps.first.output.n }}", more: 0, fail: "{{ attempt.number == 1 }}"}
  - name: each
    for_each: [0, 1, 2]
    max_concurrent: 2
    action: ledger/add
    params: {n: "{{ steps.first.output.n }}", more: "{{ loop.item }}"}
    hooks: {post: [{name: tidy, action: ledger/add, params: {n: 0, more: 0}}]}
  - {name: nap, action: flow/sleep, params: {duration: "{{ inputs.n % 10 == 0 ? '2s' : '20ms' }}"}}
  - name: call
    action: workflow/run
    depends_on: [nap]
    params: {workflow: double, inputs: {n: "{{ steps.first.output.n + 1 }}"}}
hooks:
  on_finish: [{name: last, action: ledger/add, params: {n: 0, more: 0}}]
outputs:
  n: >
    {{ steps.flaky.output.n + steps.call.output.outputs.n
       + steps.each.output.results[0].n + steps.each.output.results[1].n + steps.each.output.results[2].n }}
