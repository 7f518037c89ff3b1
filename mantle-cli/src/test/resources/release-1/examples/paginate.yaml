name: paginate
description: Follow an API's cursor to its last page, and gather the items
inputs:
  url: {type: string, description: 'Answers ?cursor=... with {"items": [...], "next": "..."}'}
steps:
  - name: pages
    action: http/request
    while: loop.first || default(loop.previous.json.next, '') != ''
    max_iterations: 500
    retry:
      max_attempts: 4
      backoff: exponential
      if: default(output.status, 500) >= 500 || output.status == 429
    params:
      url: "{{ inputs.url }}"
      query_params:
        cursor: "{{ default(loop.previous.json.next, '') }}"
outputs:
  pages: "{{ steps.pages.output.count }}"
  items: "{{ flatten(steps.pages.output.results.map(page, page.json.items)) }}"
