name: queued
max_parallel_executions: 1
sequential: true
inputs: {place: {type: integer}}
steps:
  - {name: rest, action: flow/sleep, if: inputs.place == 1, params: {duration: 1h}}
  - {name: work, action: shop/work, params: {label: "queued/{{ inputs.place }}"}}
