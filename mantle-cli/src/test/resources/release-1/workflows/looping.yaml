name: looping
steps:
  - name: each
    for_each: [a, b, c]
    action: shop/work
    params: {label: "looping/{{ loop.item }}", hold: "{{ loop.item == 'b' }}"}
outputs:
  by: "{{ steps.each.output.results.map(r, r.by) }}"
  checkpoints: "{{ steps.each.output.results.map(r, r.checkpoint) }}"
