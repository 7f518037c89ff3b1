name: price-watch
description: Note it when a price changes on a page that is open in the browser
inputs:
  product: {type: string}
  price: {type: string}
triggers:
  - type: browser_event
    url_pattern: https://shop.example.com/products/*
    condition: text_changes
    selector: .price
    extract: {product: h1, price: .price}
steps:
  - name: note
    action: log/write
    params: {message: "{{ inputs.product }} now costs {{ inputs.price }}"}
