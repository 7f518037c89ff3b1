name: pending
description: Only the upgraded application has this action, so release 1 never claims the execution.
steps:
  - {name: open, action: shop/open, credential: store}
outputs: {word: "{{ steps.open.output.word }}"}
