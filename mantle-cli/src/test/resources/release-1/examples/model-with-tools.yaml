# MANTLE_SECRET_ANTHROPIC=sk-ant-... mantle run examples/model-with-tools.yaml \
#   --input api=https://example.com/api --input question="Where is order 1042?"
name: model-with-tools
description: Let a model look things up before it answers

token_budget: 100000

inputs:
  api:
    description: The shop's API
  question:
    description: What a customer asks
  model:
    default: claude-haiku-4-5

steps:
  - name: answer
    action: ai/completion
    credential: anthropic
    params:
      provider: anthropic
      model: "{{ inputs.model }}"
      system_prompt: Answer the customer. Look up what you need, and guess nothing.
      prompt: "{{ inputs.question }}"
      max_tool_rounds: 5
      tools:
        - name: get_order
          description: Gives an order with its delivery status.
          input_schema:
            type: object
            required: [id]
            properties:
              id: {type: integer}
          action: http/request
          params:
            url: "{{ inputs.api }}/orders/{{ tool_input.id }}"

        # The model's words are percent-encoded, so they cannot change where the request goes.
        - name: search_help
          description: Searches the help pages.
          input_schema:
            type: object
            required: [words]
            properties:
              words: {type: string}
          action: http/request
          params:
            url: "{{ inputs.api }}/help?q={{ tool_input.words }}"

outputs:
  answer: "{{ steps.answer.output.text }}"
  tokens: "{{ steps.answer.output.usage.total_tokens }}"
