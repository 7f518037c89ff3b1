-- More that an engine stored at version 1: a draft inside a template, and a failed execution inside its hook.
-- Users have such rows, so this file never changes.

insert into mantle.journal_entries (execution_id, at, position, attempt, path, kind, key, error, data) values
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.58941+00', '0', '1', 'on_start/opening', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.620642+00', '1', '1', 'on_start/opening', 'completed', null, null, '{"by":"first"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.621048+00', '2', '1', 'race', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.625509+00', '3', '1', 'race/slow', 'started', null, null, '{"duration":"30d"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.627985+00', '4', '0', 'race/slow', 'decision', 'sleep:1', null, '{"until":"2025-01-31T00:00:12.625509Z"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.628726+00', '5', '1', 'race/slow', 'waiting', null, null, '{"for":"the end of its sleep at 2025-01-31T00:00:12Z","signal":null,"until":"2025-01-31T00:00:12.625509Z"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.636125+00', '6', '1', 'race/fast', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.644839+00', '7', '1', 'race/fast', 'completed', null, null, '{"by":"first"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.64647+00', '8', '1', 'race/slow', 'cancelled', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.647604+00', '9', '1', 'race', 'completed', null, null, '{"winner":"fast"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.648189+00', '10', '1', 'outer', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.651041+00', '11', '0', 'outer', 'decision', 'rounds', null, '{"limit":100,"items":[]}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.653487+00', '12', '1', 'outer[0]/inner', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.653689+00', '13', '0', 'outer[0]/inner', 'decision', 'rounds', null, '{"limit":10000,"items":["x","y"]}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.654736+00', '14', '1', 'outer[0]/inner[0]', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.665215+00', '15', '1', 'outer[0]/inner[0]', 'completed', null, null, '{"by":"first"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.665506+00', '16', '1', 'outer[0]/inner[1]', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.680974+00', '17', '1', 'outer[0]/inner[1]', 'completed', null, null, '{"by":"first"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.681737+00', '18', '1', 'outer[0]/inner', 'completed', null, null, '{"count":2,"results":[{"by":"first"},{"by":"first"}]}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.682144+00', '19', '0', 'outer[0]', 'decision', 'end', null, '{"status":"completed","output":{},"error":null}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.683365+00', '20', '0', 'outer[1]/inner', 'skipped', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.683406+00', '21', '0', 'outer[1]', 'decision', 'end', null, '{"status":"completed","output":{},"error":null}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.684442+00', '22', '0', 'outer', 'decision', 'break', null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.684932+00', '23', '1', 'outer', 'completed', null, null, '{"count":2,"results":[{"inner":{"status":"completed","output":{"count":2,"results":[{"by":"first"},{"by":"first"}]},"error":null}},{"inner":{"status":"skipped","output":{},"error":null}}]}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.685499+00', '24', '1', 'back', 'started', null, null, '{"count":true}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.696666+00', '25', '1', 'back', 'completed', null, null, '{"by":"first","count":1}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.698179+00', '26', '0', 'back', 'decision', 'jump', null, '{"to":"back"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.698543+00', '27', '1', 'back#2', 'started', null, null, '{"count":true}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.708824+00', '28', '1', 'back#2', 'completed', null, null, '{"by":"first","count":2}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.709046+00', '29', '0', 'back#2', 'decision', 'jump', null, '{"to":null}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.709116+00', '30', '1', 'call', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.711373+00', '31', '0', 'call', 'decision', 'parameters', null, '{"hour":0}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.7115+00', '32', '1', 'call/one', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.719861+00', '33', '1', 'call/one', 'completed', null, null, '{"by":"first"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.720356+00', '34', '0', 'call/two', 'decision', 'entered', null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.720485+00', '35', '1', 'call/two:pre/before', 'started', null, null, '{}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.72506+00', '36', '1', 'call/two:pre/before', 'completed', null, null, '{"by":"first"}'),
('01a2995d-17be-74f7-8e81-8757f13924d1', '2025-01-01 00:00:12.725615+00', '37', '1', 'call/two', 'started', null, null, '{"hold":true}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.115694+00', '0', '1', 'stop', 'started', null, null, '{"status":"failed","message":"given up"}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.116842+00', '1', '0', '', 'decision', 'ended-early', null, '{"by":"stop","error":"given up"}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.117406+00', '2', '1', 'stop', 'completed', null, null, '{"status":"failed","message":"given up"}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.119107+00', '3', '0', '', 'decision', 'outcome', null, '{"status":"failed","outputs":{},"error":"given up","actor":"engine","at":"2025-01-01T00:00:14.118149Z"}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.119471+00', '4', '1', 'on_failure/mend', 'started', null, null, '{}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.119802+00', '5', '0', 'on_failure/mend', 'decision', 'parameters', null, '{"hour":0}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.119893+00', '6', '1', 'on_failure/mend/one', 'started', null, null, '{}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.124882+00', '7', '1', 'on_failure/mend/one', 'completed', null, null, '{"by":"first"}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.124966+00', '8', '0', 'on_failure/mend/two', 'decision', 'entered', null, '{}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.125032+00', '9', '1', 'on_failure/mend/two:pre/before', 'started', null, null, '{}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.131321+00', '10', '1', 'on_failure/mend/two:pre/before', 'completed', null, null, '{"by":"first"}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '2025-01-01 00:00:14.131407+00', '11', '1', 'on_failure/mend/two', 'started', null, null, '{"hold":true}');

insert into mantle.unfinished_executions (id, root_id, workflow, created_at, status, admission, not_before, max_parallel, actions, pinned_host, wake_at, owner, epoch, lease_until, journal_length, adoptions) values
('01a2995d-17be-74f7-8e81-8757f13924d1', '01a2995d-17be-74f7-8e81-8757f13924d1', 'blocks', '2025-01-01 00:00:12.536873+00', 'running', 'admitted', null, null, '{flow/sleep,test/sign}', null, null, '9c7c66b3-191b-43ff-aae7-47fbc20bb6c7', '2', '2025-01-01 00:00:30.324886+00', '38', '1'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', '01a2995d-1de4-7264-a7e2-40d2642c3ea8', 'undo', '2025-01-01 00:00:14.108897+00', 'running', 'admitted', null, null, '{test/sign,flow/end}', null, null, '9c7c66b3-191b-43ff-aae7-47fbc20bb6c7', '2', '2025-01-01 00:00:30.324886+00', '12', '1');

insert into mantle.workflow_definitions (name, version, hash, content, files, applied_at) values
('undo', '1', 'd3d113661a182aa2f477ad05b853a3d702331c411ad811622ba4b517d1e6b872', 'name: undo
steps: [{name: stop, action: flow/end, params: {status: failed, message: given up}}]
hooks: {on_failure: [{name: mend, template: twice, with: {hour: "{{ now().getHours() }}"}}]}
', '{"templates/twice.yaml":"name: twice\nparameters: {hour: {type: integer}}\nsteps:\n  - {name: one, action: test/sign}\n  - {name: two, action: test/sign, params: {hold: true}, hooks: {pre: [{name: before, action: test/sign}]}}\noutputs: {hour: \"{{ parameters.hour }}\", by: \"{{ [steps.one.output.by, steps.before.output.by, steps.two.output.by] }}\"}\n"}', '2025-01-01 00:00:12.459347+00');

insert into mantle.workflow_executions (id, workflow, version, status, error, created_at, started_at, completed_at, root_id, parent_id, resumed_from, unsuccessful, idempotency_hash, trigger, origin, inputs, outputs) values
('01a2995d-17be-74f7-8e81-8757f13924d1', 'blocks', null, 'running', null, '2025-01-01 00:00:12.536873+00', '2025-01-01 00:00:12.536873+00', null, '01a2995d-17be-74f7-8e81-8757f13924d1', null, null, null, null, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2995d-17be-74f7-8e81-8757f13924d1","directory":"/srv/mantle","attended_host":null,"draft":{"content":"name: blocks\nsequential: true\nhooks: {on_start: [{name: opening, action: test/sign}]}\nsteps:\n  - {name: race, strategy: any_succeed, parallel: [{name: slow, action: flow/sleep, params: {duration: 30d}}, {name: fast, action: test/sign}]}\n  - name: outer\n    while: \"loop.index < 5\"\n    break_when: \"loop.index == 1\"\n    steps: [{name: inner, for_each: [x, y], action: test/sign, if: \"loop.index == 0\"}]\n  - name: back\n    action: test/sign\n    params: {count: true}\n    transitions: [{when: \"steps.back.output.count < 2\", goto: back}]\n  - {name: call, template: twice, with: {hour: \"{{ now().getHours() }}\"}}\noutputs:\n  by: \"{{ [steps.opening.output.by, steps.fast.output.by, steps.back.output.by] + steps.call.output.by }}\"\n  seen: \"{{ [steps.race.output.winner, steps.outer.output.count, steps.back.output.count, steps.call.output.hour] }}\"\n","files":{"templates/twice.yaml":"name: twice\nparameters: {hour: {type: integer}}\nsteps:\n  - {name: one, action: test/sign}\n  - {name: two, action: test/sign, params: {hold: true}, hooks: {pre: [{name: before, action: test/sign}]}}\noutputs: {hour: \"{{ parameters.hour }}\", by: \"{{ [steps.one.output.by, steps.before.output.by, steps.two.output.by] }}\"}\n"}}}', '{}', '{}'),
('01a2995d-1de4-7264-a7e2-40d2642c3ea8', 'undo', '1', 'running', null, '2025-01-01 00:00:14.108897+00', '2025-01-01 00:00:14.108897+00', null, '01a2995d-1de4-7264-a7e2-40d2642c3ea8', null, null, null, null, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2995d-1de4-7264-a7e2-40d2642c3ea8","directory":"/srv/mantle","attended_host":null,"draft":null}', '{}', '{}');
