workflow: new-tickets.yaml
tests:
  - name: one line for each new ticket
    inputs: {added: [{id: 7, title: No sound}]}
    expect:
      - "steps.greet.output.results[0].message == 'New ticket 7: No sound'"
