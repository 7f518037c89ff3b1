name: approving
sequential: true
steps:
  - {name: first, action: shop/work, params: {label: approving/first}}
  - {name: ask, action: flow/approval, params: {message: Go on}}
outputs: {comment: "{{ steps.ask.output.comment }}"}
