name: new-tickets
description: Greet each ticket that appears in an API's list
inputs:
  added: {type: list}
triggers:
  - type: connector_changed
    action: http/request
    params: {url: "http://localhost:9000/tickets"}
    poll_interval: 2m
    records: output.json.tickets
    change: unseen_records
    key: id
steps:
  - name: greet
    for_each: inputs.added
    action: log/write
    params: {message: "New ticket {{ loop.item.id }}: {{ loop.item.title }}"}
