workflow: fetch-and-summarize.yaml
tests:
  - name: the model gets the page
    inputs: {url: "https://example.com"}
    mocks:
      fetch: {output: {status: 200, body: A long page.}}
      summarize: {output: {text: A short page.}}
    expect:
      - steps.summarize.params.prompt == 'A long page.'
      - outputs.summary == 'A short page.'

  - name: a page that cannot be fetched costs no tokens
    inputs: {url: "https://example.com"}
    mocks:
      fetch: {error: returned 503}
    expect:
      - execution.status == 'failed'
      - steps.fetch.attempts == 3
      - steps.summarize.status == 'cancelled'
