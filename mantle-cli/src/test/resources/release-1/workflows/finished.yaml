name: finished
inputs: {value: {type: object}}
triggers: [{type: push, rate_limit: 5/min}]
steps:
  - {name: copy, action: data/set, params: {value: "{{ inputs.value }}"}}
  - {name: skipped, action: shop/work, if: "false", params: {label: finished/skipped}}
  - {name: ignored, action: shop/work, continue_on_error: true, params: {label: "finished/{{ inputs.value.text.size() }}", fail: true}}
outputs: {value: "{{ steps.copy.output.value }}"}
