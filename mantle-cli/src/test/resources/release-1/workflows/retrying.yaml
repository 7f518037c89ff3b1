name: retrying
steps:
  - name: flaky
    action: shop/work
    retry: {max_attempts: 2, initial_delay: 1h, max_delay: 1h}
    params: {label: retrying/flaky, fail: true}
outputs: {by: "{{ steps.flaky.output.by }}"}
