name: cancelled
sequential: true
inputs: {name: {}, hold: {type: boolean, default: false}}
steps:
  - {name: first, action: shop/work, params: {label: "{{ inputs.name }}/first"}}
  - {name: rest, action: flow/sleep, params: {duration: 30d}}
hooks:
  on_cancel:
    - {name: undo, action: shop/work, params: {label: "{{ inputs.name }}/undo"}}
    - {name: tell, action: shop/work, params: {label: "{{ inputs.name }}/tell", hold: "{{ inputs.hold }}"}}
