name: release
description: Check a version, wait for an approval, deploy it, and roll back if it is not healthy
inputs:
  version: {type: string, pattern: '^\d+\.\d+\.\d+$'}
  service_url: {type: string, description: Where the service answers}
  chat_url: {type: string, description: A chat webhook for announcements}
max_parallel_executions: 1
sequential: true
steps:
  - name: checks
    parallel:
      - name: test
        action: shell/run
        params: {command: make test}
      - name: current
        action: http/request
        params: {url: "{{ inputs.service_url }}/version"}

  - name: go-ahead
    action: flow/approval
    timeout: 1d
    params:
      message: Replace {{ steps.current.output.json.version }} with {{ inputs.version }}?

  - name: deploy
    action: shell/run
    on_interrupt: fail # After a crash, roll back instead of deploying twice.
    on_failure: roll-back
    params: {command: "./deploy.sh {{ inputs.version }}"}

  - name: healthy
    action: http/request
    retry: {max_attempts: 5, initial_delay: 10s}
    on_success: done
    on_failure: roll-back
    params: {url: "{{ inputs.service_url }}/health"}

  - name: roll-back
    action: shell/run
    params: {command: "./deploy.sh {{ steps.current.output.json.version }}"}

  - name: give-up
    action: flow/end
    params:
      status: failed
      message: Rolled back to {{ steps.current.output.json.version }}

  - name: done
    action: log/write
    params:
      message: Released {{ inputs.version }}, approved by {{ steps.go-ahead.output.by }}

hooks:
  on_finish:
    - name: announce
      template: announce
      with:
        url: "{{ inputs.chat_url }}"
        text: "Release {{ inputs.version }}: {{ execution.status }}"
