name: double
inputs: {n: {type: integer}}
steps: [{name: add, action: ledger/add, params: {n: "{{ inputs.n }}", more: "{{ inputs.n }}"}}]
outputs: {n: "{{ steps.add.output.n }}"}
