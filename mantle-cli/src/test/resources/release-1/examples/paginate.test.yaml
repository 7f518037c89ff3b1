workflow: paginate.yaml
tests:
  - name: gathers every page, waiting out a rate limit
    inputs: {url: "http://api.invalid/items"}
    mocks:
      pages:
        - output: {json: {items: [a, b], next: page-2}}
        - {error: too many requests, output: {status: 429}}
        - output: {json: {items: [c], next: null}}
    expect:
      - outputs.pages == 2
      - outputs.items == ['a', 'b', 'c']
      - steps['pages[1]'].params.query_params.cursor == 'page-2'

  - name: does not retry a refusal
    inputs: {url: "http://api.invalid/items"}
    mocks:
      pages: [{error: forbidden, output: {status: 403}}]
    expect:
      - execution.status == 'failed'
      - steps['pages[0]'].attempts == 1
