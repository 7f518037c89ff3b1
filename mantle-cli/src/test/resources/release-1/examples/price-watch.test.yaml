workflow: price-watch.yaml
tests:
  - name: names the product and its price
    inputs: {product: Kettle, price: 19.90}
    expect:
      - steps.note.output.message == 'Kettle now costs 19.90'
