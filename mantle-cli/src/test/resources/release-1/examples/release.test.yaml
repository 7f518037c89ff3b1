workflow: release.yaml
tests:
  - name: a service that is slow to start is still released
    inputs: &inputs {version: 1.10.0, service_url: "http://service.invalid", chat_url: "http://chat.invalid"}
    mocks: &mocks
      test: {}
      current: {output: {json: {version: 1.9.0}}}
      go-ahead: {output: {approved: true, by: release-team}}
      deploy: {}
      healthy: [{error: connection refused}, {output: {status: 200}}]
      roll-back: {}
      post: {}
    expect:
      - execution.status == 'completed'
      - steps.roll-back.status == 'skipped'
      - steps.done.output.message == 'Released 1.10.0, approved by release-team'
      - "steps.post.params.body.text == 'Release 1.10.0: completed'"

  - name: a service that stays unhealthy is rolled back
    inputs: *inputs
    mocks:
      <<: *mocks
      healthy: {error: status 503}
    expect:
      - execution.error == 'Rolled back to 1.9.0'
      - steps.healthy.attempts == 5
      - steps.roll-back.status == 'completed'

  - name: a rejection deploys nothing
    inputs: *inputs
    mocks:
      <<: *mocks
      go-ahead: {error: rejected}
    expect:
      - execution.status == 'failed'
      - steps.deploy.status == 'cancelled'
