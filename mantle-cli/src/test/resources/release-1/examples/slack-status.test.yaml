workflow: slack-status.yaml
tests:
  - name: a failure is told in the thread of the question
    trigger: {channel: C0123456789, timestamp: "1774378800.000100", thread_ts: null}
    mocks:
      health: {error: status 503}
      answer: {}
    expect:
      - "steps.answer.params.text == 'Down: status 503'"
      - steps.answer.params.thread_ts == '1774378800.000100'
