# MANTLE_SECRET_OPENAI=sk-... mantle run examples/ai-data-enrichment.yaml \
#   --input tickets_url=https://example.com/tickets --input alert_url=https://example.com/alerts
name: ai-data-enrichment
description: Classify support tickets and pass the urgent ones on

token_budget: 200000

inputs:
  tickets_url:
    description: Gives a JSON list of tickets, each with an id and a body
  alert_url:
    description: Where each urgent ticket is posted
  model:
    default: gpt-4o-mini

steps:
  - name: fetch
    action: http/request
    params:
      url: "{{ inputs.tickets_url }}"

  - name: triage
    for_each: steps.fetch.output.json
    max_concurrent: 4
    steps:
      # An answer that breaks the schema is asked for again.
      - name: classify
        action: ai/completion
        credential: openai
        retry: {max_attempts: 3}
        params:
          model: "{{ inputs.model }}"
          system_prompt: Classify this support ticket.
          prompt: "{{ loop.item.body }}"
          output_schema:
            type: object
            required: [priority, category]
            properties:
              priority: {enum: [low, normal, urgent]}
              category: {enum: [billing, bug, question]}
              product: {type: string, description: Only if the ticket names one}

      - name: alert
        if: steps.classify.output.json.priority == 'urgent'
        action: http/request
        params:
          url: "{{ inputs.alert_url }}"
          method: POST
          headers: {Idempotency-Key: "{{ attempt.idempotency_key }}"}
          body:
            ticket: "{{ loop.item.id }}"
            category: "{{ steps.classify.output.json.category }}"

outputs:
  classified: "{{ steps.triage.output.count }}"
  urgent: "{{ size(steps.triage.output.results.filter(r, r.alert.status == 'completed')) }}"
