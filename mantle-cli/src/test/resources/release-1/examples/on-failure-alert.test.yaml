workflow: on-failure-alert.yaml
tests:
  - name: names the workflow and its error
    inputs: {workflow: release, error: Rolled back}
    expect:
      - "steps.alert.output.message == 'release failed: Rolled back'"
