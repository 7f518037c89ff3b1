name: parent
steps:
  - {name: call, action: workflow/run, params: {workflow: approving}}
outputs: {comment: "{{ steps.call.output.outputs.comment }}"}
