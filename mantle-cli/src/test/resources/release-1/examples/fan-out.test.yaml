workflow: fan-out.yaml
tests:
  - name: one URL that is down does not stop the others
    inputs: {urls: ["http://a.invalid", "http://b.invalid", "http://c.invalid"]}
    mocks:
      check: {output: {status: 200}}
      check[1]: {error: timed out}
    expect:
      - outputs.summary == '2 of 3 up'
      - outputs.down == ['http://b.invalid']

  - name: nothing to check
    inputs: {urls: []}
    expect:
      - outputs.summary == '0 of 0 up'
      - steps.warn.status == 'skipped'
