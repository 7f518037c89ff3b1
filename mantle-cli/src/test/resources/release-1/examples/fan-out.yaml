name: fan-out
description: Check many URLs, eight at a time, and sum up which are down
inputs:
  urls: {type: list}
steps:
  - name: check
    action: http/request
    for_each: inputs.urls
    max_concurrent: 8
    strategy: best_effort
    timeout: 10s
    params: {url: "{{ loop.item }}"}

  - name: down
    action: data/set
    params:
      urls: "{{ steps.check.output.errors.map(failure, inputs.urls[failure.index]) }}"

  - name: warn
    action: log/write
    if: size(steps.down.output.urls) > 0
    params:
      level: warn
      message: "Down: {{ steps.down.output.urls.join(', ') }}"
outputs:
  summary: "{{ steps.check.output.count - size(steps.down.output.urls) }} of {{ steps.check.output.count }} up"
  down: "{{ steps.down.output.urls }}"
