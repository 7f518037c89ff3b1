name: interrupted
steps:
  - name: all
    strategy: best_effort
    parallel:
      - {name: done, action: shop/work, params: {label: interrupted/done}}
      - {name: once, action: shop/work, depends_on: [done], on_interrupt: fail, params: {label: interrupted/once, hold: true}}
      - {name: again, action: shop/work, depends_on: [done], params: {label: interrupted/again, hold: true}}
outputs: {statuses: "{{ [steps.done.status, steps.once.status, steps.again.status] }}"}
