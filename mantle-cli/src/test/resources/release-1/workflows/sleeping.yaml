name: sleeping
steps:
  - name: each
    while: loop.index < 2
    steps:
      - {name: work, action: shop/work, params: {label: "sleeping/{{ loop.index }}"}}
      - {name: rest, action: flow/sleep, if: loop.index == 0, params: {duration: 1h}}
outputs: {by: "{{ steps.each.output.results.map(r, r.work.output.by) }}"}
