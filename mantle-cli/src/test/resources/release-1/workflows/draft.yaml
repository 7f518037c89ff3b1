name: draft
description: Runs from its file, and is never applied.
sequential: true
hooks: {on_start: [{name: opening, action: shop/work, params: {label: draft/opening}}]}
steps:
  - name: race
    strategy: any_succeed
    parallel:
      - {name: slow, action: flow/sleep, params: {duration: 30d}}
      - {name: fast, action: shop/work, params: {label: draft/fast}}
  - name: outer
    while: loop.index < 5
    break_when: loop.index == 1
    steps:
      - {name: inner, for_each: [x, y], if: loop.index == 0, action: shop/work, params: {label: "draft/{{ loop.item }}"}}
  - name: back
    action: shop/count
    transitions: [{when: steps.back.output.count < 2, goto: back}]
  - {name: call, template: twice, with: {name: draft, hour: "{{ now().getHours() }}"}}
outputs:
  by: "{{ [steps.opening.output.by, steps.fast.output.by] + steps.call.output.by }}"
  seen: "{{ [steps.race.output.winner, steps.outer.output.count, steps.back.output.count, steps.call.output.hour] }}"
