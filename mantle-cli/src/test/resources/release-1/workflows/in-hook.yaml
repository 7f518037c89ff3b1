name: in-hook
steps:
  - {name: stop, action: flow/end, params: {status: failed, message: given up}}
hooks:
  on_failure: [{name: repair, template: twice, with: {name: in-hook, hour: "{{ now().getHours() }}"}}]
