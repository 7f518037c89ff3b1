parameters: {name: {}, hour: {type: integer}}
steps:
  - {name: one, action: shop/work, params: {label: "{{ parameters.name }}/one"}}
  - name: two
    action: shop/work
    params: {label: "{{ parameters.name }}/two", hold: true}
    hooks: {pre: [{name: before, action: shop/work, params: {label: "{{ parameters.name }}/before"}}]}
outputs:
  hour: "{{ parameters.hour }}"
  by: "{{ [steps.one.output.by, steps.before.output.by, steps.two.output.by] }}"
