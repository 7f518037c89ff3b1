name: failed-parent
steps:
  - {name: call, action: workflow/run, params: {workflow: failed, inputs: {name: failed-child}}}
outputs: {by: "{{ steps.call.output.outputs.by }}"}
