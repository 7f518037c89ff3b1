workflow: ai-data-enrichment.yaml
tests:
  - name: only the urgent ticket is passed on
    inputs: &urls {tickets_url: "https://example.com/tickets", alert_url: "https://example.com/alerts"}
    mocks:
      fetch:
        output:
          json:
            - {id: 1, body: "Where is my invoice?"}
            - {id: 2, body: Nobody can sign in.}
      triage[0]/classify: {output: {json: {priority: low, category: billing}}}
      triage[1]/classify: {output: {json: {priority: urgent, category: bug}}}
      alert: {output: {status: 202}}
    expect:
      - outputs.classified == 2
      - outputs.urgent == 1
      - steps.triage.output.results[0].alert.status == 'skipped'

  - name: without tickets no model is asked
    inputs: *urls
    mocks:
      fetch: {output: {json: []}}
    expect:
      - outputs.classified == 0
