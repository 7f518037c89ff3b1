# MANTLE_SECRET_OPENAI=sk-... mantle run examples/fetch-and-summarize.yaml --input url=https://example.com
name: fetch-and-summarize
description: Fetch a page and have a model summarise it

token_budget: 50000

inputs:
  url:
    description: The page to read
  model:
    default: gpt-4o-mini

steps:
  - name: fetch
    action: http/request
    retry: {max_attempts: 3, backoff: exponential}
    params:
      url: "{{ inputs.url }}"

  - name: summarize
    action: ai/completion
    credential: openai
    params:
      model: "{{ inputs.model }}"
      system_prompt: Summarise the page that you are given in three sentences.
      prompt: "{{ steps.fetch.output.body }}"

outputs:
  summary: "{{ steps.summarize.output.text }}"
