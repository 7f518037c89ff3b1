workflow: hello-world.yaml
tests:
  - name: greets the world unless it is told whom to greet
    expect:
      - execution.status == 'completed'
      - "outputs.greeting == 'Hello, world!'"
