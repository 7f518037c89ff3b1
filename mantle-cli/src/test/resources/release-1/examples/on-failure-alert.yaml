name: on-failure-alert
description: Say so whenever any other workflow fails
inputs:
  workflow: {type: string}
  error: {type: string}
triggers:
  - {type: run_completed, status: error}
steps:
  - name: alert
    action: log/write
    params:
      level: error
      message: "{{ inputs.workflow }} failed: {{ inputs.error }}"
