name: checkout
inputs:
  amount: {type: integer}
steps:
  - {name: charge, action: billing/charge, params: {amount: "{{ inputs.amount }}"}}
  - {name: print, action: shell/run, params: {command: "printf %s {{ steps.charge.output.id }}"}}
outputs:
  receipt: "{{ steps.print.output.stdout }}"
