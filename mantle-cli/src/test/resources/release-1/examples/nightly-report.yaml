name: nightly-report
description: Count yesterday's orders every night, or when asked through a webhook
inputs:
  url: {type: string, default: "http://localhost:9000/orders"}
triggers:
  - {type: cron, schedule: "30 2 * * *", timezone: America/New_York}
  - {type: webhook, path: /hooks/nightly-report, secret: report-hook, inputs: {}, wait: 10s}
steps:
  - name: orders
    action: http/request
    params:
      url: "{{ inputs.url }}"
      query_params:
        day: "{{ formatTimestamp(default(parseTimestamp(trigger.scheduled_at), now()) - duration('24h'), '2006-01-02', 'America/New_York') }}"
outputs:
  orders: "{{ size(steps.orders.output.json) }}"
