name: follower
description: Follows each end of "retry". Gives n.
inputs: {n: {type: integer}}
triggers:
  - {type: run_completed, workflow: retry, rate_limit: none, inputs: {n: "{{ event.inputs.n }}"}}
steps:
  - {name: note, action: data/set, params: {n: "{{ inputs.n }}"}}
outputs: {n: "{{ steps.note.output.n }}"}
