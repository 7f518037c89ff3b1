workflow: model-with-tools.yaml
tests:
  # A mock stands for the whole step, so no tool is called.
  - name: the model is offered both tools, and its answer is the output
    inputs: {api: "https://example.com/api", question: "Where is order 1042?"}
    mocks:
      answer: {output: {text: It arrives tomorrow., usage: {total_tokens: 812}}}
    expect:
      - steps.answer.params.tools.map(t, t.name) == ['get_order', 'search_help']
      - outputs.answer == 'It arrives tomorrow.'
      - outputs.tokens == 812
