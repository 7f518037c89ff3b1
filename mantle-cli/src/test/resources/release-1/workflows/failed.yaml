name: failed
sequential: true
inputs: {name: {}}
steps:
  - {name: first, action: shop/work, params: {label: "{{ inputs.name }}/first"}}
  - name: each
    for_each: [a, b, c]
    action: shop/work
    params: {label: "{{ inputs.name }}/{{ loop.item }}", fail: "{{ loop.item == 'b' }}"}
hooks:
  on_failure: [{name: alert, action: shop/work, params: {label: "{{ inputs.name }}/alert"}}]
outputs: {by: "{{ [steps.first.output.by] + steps.each.output.results.map(r, r.by) }}"}
