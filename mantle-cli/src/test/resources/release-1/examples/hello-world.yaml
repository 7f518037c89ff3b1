# mantle run examples/hello-world.yaml --input name=you
name: hello-world
description: Greet someone, with no outside service

inputs:
  name:
    description: Whom to greet
    default: world

steps:
  - name: compose
    action: data/set
    params:
      greeting: "Hello, {{ inputs.name }}!"

  # This step reads the one above, and so waits for it.
  - name: greet
    action: log/write
    params:
      message: "{{ steps.compose.output.greeting }}"

outputs:
  greeting: "{{ steps.greet.output.message }}"
