workflow: nightly-report.yaml
tests:
  - name: a slot reports on the day before it, also when it is run late
    trigger: {type: cron, scheduled_at: "2026-03-02T07:30:00Z"}
    mocks:
      orders: {output: {json: [{id: 1}, {id: 2}]}}
    expect:
      - steps.orders.params.query_params.day == '2026-03-01'
      - outputs.orders == 2
