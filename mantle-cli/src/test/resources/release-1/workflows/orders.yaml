name: orders
description: The second order is deferred by the rate limit.
inputs: {number: {type: integer}}
triggers: [{type: order_placed, rate_limit: 1/h, on_limit: queue}]
steps:
  - {name: work, action: shop/work, params: {label: "orders/{{ inputs.number }}"}}
