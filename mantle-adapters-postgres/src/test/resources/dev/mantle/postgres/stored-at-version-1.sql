-- What an engine stored at version 1 of the schema. Users have such rows, so this file never changes.

insert into mantle.api_keys (hash, name, role, created_at, expires_at, revoked_at) values
('43bd39e382b8e02d000e2c816847d7745c836a93fba7084b2835297e06ed6d48', 'deploy', 'operator', '2025-01-01 00:00:02.053408+00', null, null);

insert into mantle.audit_events (timestamp, actor, action, resource_type, resource_id, before_state, after_state, metadata, execution_id) values
('2025-01-01 00:00:01.826509+00', 'host', 'credential.created', 'credential', 'store', null, null, '{"type":"generic"}', null),
('2025-01-01 00:00:02.053408+00', 'host', 'key.created', 'api_key', 'deploy', null, null, null, null),
('2025-01-01 00:00:02.191433+00', 'host', 'workflow.applied', 'workflow_definition', 'greet', null, '{"version":1,"hash":"d47601384747f0a5d991584b9d9221c7f3aa97670bf62226b821c4dd8efc3802"}', null, null),
('2025-01-01 00:00:02.191433+00', 'host', 'trigger.registered', 'trigger', 'greet.push', null, null, null, null),
('2025-01-01 00:00:02.245139+00', 'host', 'workflow.applied', 'workflow_definition', 'loop', null, '{"version":1,"hash":"875b23e128b9b08b344db7ce1230c3da9a3aa8ed9b06c9710f32b979d6279613"}', null, null),
('2025-01-01 00:00:02.323429+00', 'host', 'workflow.applied', 'workflow_definition', 'sleep', null, '{"version":1,"hash":"dec620806d5409cb90971578661a5e42b81e689b2752c008a89bb847ef64169e"}', null, null),
('2025-01-01 00:00:02.340764+00', 'host', 'workflow.applied', 'workflow_definition', 'gate', null, '{"version":1,"hash":"9c91b94b1408a9cc610c508cac7383471fd8ecf53782a7194dcc8953074e54ae"}', null, null),
('2025-01-01 00:00:02.37495+00', 'host', 'workflow.applied', 'workflow_definition', 'parent', null, '{"version":1,"hash":"810a107f9a60767a90cc3de4a3c283350386d05705504afeaf3cbbd1c84f85ad"}', null, null),
('2025-01-01 00:00:02.464454+00', 'host', 'workflow.executed', 'workflow_execution', '01a297fd-f83b-70f7-a987-9375e8a6863d', null, '{"status":"running"}', '{"workflow" : "greet", "version" : 1, "resumed_from" : null}', '01a297fd-f83b-70f7-a987-9375e8a6863d'),
('2025-01-01 00:00:02.583722+00', 'engine', 'step.started', 'step_execution', 'copy', '{"status":"pending"}', '{"status":"running"}', '{"path":"copy","attempt":1}', '01a297fd-f83b-70f7-a987-9375e8a6863d'),
('2025-01-01 00:00:02.59464+00', 'engine', 'step.completed', 'step_execution', 'copy', '{"status":"running"}', '{"status":"completed"}', '{"path":"copy","attempt":1}', '01a297fd-f83b-70f7-a987-9375e8a6863d'),
('2025-01-01 00:00:02.596652+00', 'engine', 'execution.completed', 'workflow_execution', '01a297fd-f83b-70f7-a987-9375e8a6863d', '{"status":"running"}', '{"status":"completed"}', null, '01a297fd-f83b-70f7-a987-9375e8a6863d'),
('2025-01-01 00:00:02.70778+00', 'host', 'workflow.executed', 'workflow_execution', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde', null, '{"status":"running"}', '{"workflow" : "loop", "version" : 1, "resumed_from" : null}', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde'),
('2025-01-01 00:00:02.731636+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each","attempt":1}', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde'),
('2025-01-01 00:00:02.734759+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[0]","attempt":1}', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde'),
('2025-01-01 00:00:02.76826+00', 'engine', 'step.completed', 'step_execution', 'each', '{"status":"running"}', '{"status":"completed"}', '{"path":"each[0]","attempt":1}', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde'),
('2025-01-01 00:00:02.768812+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[1]","attempt":1}', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde'),
('2025-01-01 00:00:02.805032+00', 'host', 'workflow.executed', 'workflow_execution', '01a297fd-f990-72a0-bbdf-a515604cde04', null, '{"status":"running"}', '{"workflow" : "sleep", "version" : 1, "resumed_from" : null}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:02.820377+00', 'engine', 'step.started', 'step_execution', 'flaky', '{"status":"pending"}', '{"status":"running"}', '{"path":"flaky","attempt":1}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:02.960173+00', 'engine', 'step.retrying', 'step_execution', 'flaky', '{"status":"running"}', '{"status":"waiting"}', '{"path":"flaky","attempt":1}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:02.967563+00', 'engine', 'step.started', 'step_execution', 'flaky', '{"status":"running"}', '{"status":"running"}', '{"path":"flaky","attempt":2}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.02435+00', 'engine', 'step.completed', 'step_execution', 'flaky', '{"status":"running"}', '{"status":"completed"}', '{"path":"flaky","attempt":2}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.031196+00', 'engine', 'step.started', 'step_execution', 'broken', '{"status":"pending"}', '{"status":"running"}', '{"path":"broken","attempt":1}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.044289+00', 'engine', 'step.failed', 'step_execution', 'broken', '{"status":"running"}', '{"status":"failed"}', '{"path":"broken","attempt":1}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.045278+00', 'engine', 'step.skipped', 'step_execution', 'passed', '{"status":"pending"}', '{"status":"skipped"}', '{"path":"passed","attempt":0}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.048188+00', 'engine', 'step.started', 'step_execution', 'early', '{"status":"pending"}', '{"status":"running"}', '{"path":"early","attempt":1}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.048261+00', 'engine', 'step.started', 'step_execution', 'nap', '{"status":"pending"}', '{"status":"running"}', '{"path":"early/nap","attempt":1}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.050047+00', 'engine', 'step.waiting', 'step_execution', 'nap', '{"status":"running"}', '{"status":"waiting"}', '{"path":"early/nap","attempt":1}', '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.051529+00', 'engine', 'execution.waiting', 'workflow_execution', '01a297fd-f990-72a0-bbdf-a515604cde04', '{"status":"running"}', '{"status":"waiting"}', null, '01a297fd-f990-72a0-bbdf-a515604cde04'),
('2025-01-01 00:00:03.213948+00', 'host', 'workflow.executed', 'workflow_execution', '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', null, '{"status":"running"}', '{"workflow" : "parent", "version" : 1, "resumed_from" : null}', '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5'),
('2025-01-01 00:00:03.231955+00', 'engine', 'step.started', 'step_execution', 'call', '{"status":"pending"}', '{"status":"running"}', '{"path":"call","attempt":1}', '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5'),
('2025-01-01 00:00:03.264794+00', 'engine', 'workflow.executed', 'workflow_execution', '01a297fd-fb3d-7114-95cd-e33e495994ce', null, '{"status":"running"}', '{"workflow" : "gate", "version" : 1, "resumed_from" : null}', '01a297fd-fb3d-7114-95cd-e33e495994ce'),
('2025-01-01 00:00:03.283355+00', 'engine', 'step.waiting', 'step_execution', 'call', '{"status":"running"}', '{"status":"waiting"}', '{"path":"call","attempt":1}', '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5'),
('2025-01-01 00:00:03.284275+00', 'engine', 'step.started', 'step_execution', 'ask', '{"status":"pending"}', '{"status":"running"}', '{"path":"ask","attempt":1}', '01a297fd-fb3d-7114-95cd-e33e495994ce'),
('2025-01-01 00:00:03.284471+00', 'engine', 'step.waiting', 'step_execution', 'ask', '{"status":"running"}', '{"status":"waiting"}', '{"path":"ask","attempt":1}', '01a297fd-fb3d-7114-95cd-e33e495994ce'),
('2025-01-01 00:00:03.286882+00', 'engine', 'execution.waiting', 'workflow_execution', '01a297fd-fb3d-7114-95cd-e33e495994ce', '{"status":"running"}', '{"status":"waiting"}', null, '01a297fd-fb3d-7114-95cd-e33e495994ce'),
('2025-01-01 00:00:04.287271+00', 'engine', 'execution.waiting', 'workflow_execution', '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', '{"status":"running"}', '{"status":"waiting"}', null, '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5'),
('2025-01-01 00:00:04.386555+00', 'engine', 'execution.adopted', 'workflow_execution', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '{"status":"running"}', '{"status":"running"}', null, '01a297fd-f92e-74dd-ab7b-f66d9fc53dde'),
('2025-01-01 00:00:04.428623+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[1]","attempt":1}', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde');

insert into mantle.credentials (name, type, key_id, ciphertext, created_at) values
('store', 'generic', 'c67e6087ec11', 'ROo1vHm09Ji/F+nKZKV7b3biVcSQIKhr5D2JlCniCWo2hvA4D8nb99G55HE+Yy4bK18=', '2025-01-01 00:00:01.826509+00');

insert into mantle.journal_entries (execution_id, at, position, attempt, path, kind, key, error, data) values
('01a297fd-f83b-70f7-a987-9375e8a6863d', '2025-01-01 00:00:02.583722+00', '0', '1', 'copy', 'started', null, null, '{}'),
('01a297fd-f83b-70f7-a987-9375e8a6863d', '2025-01-01 00:00:02.59464+00', '1', '1', 'copy', 'completed', null, null, '{"value":{"z":12345678901234567,"a":1.0,"text":"é\u0000"}}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '2025-01-01 00:00:02.731636+00', '0', '1', 'each', 'started', null, null, '{}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '2025-01-01 00:00:02.733988+00', '1', '0', 'each', 'decision', 'rounds', null, '{"limit":10000,"items":["a","b","c"]}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '2025-01-01 00:00:02.734759+00', '2', '1', 'each[0]', 'started', null, null, '{"item":"a"}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '2025-01-01 00:00:02.75138+00', '3', '0', 'each[0]', 'decision', 'checkpoint:part', null, '{"by":"first"}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '2025-01-01 00:00:02.76826+00', '4', '1', 'each[0]', 'completed', null, null, '{"by":"first"}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '2025-01-01 00:00:02.768812+00', '5', '1', 'each[1]', 'started', null, null, '{"item":"b"}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '2025-01-01 00:00:02.779086+00', '6', '0', 'each[1]', 'decision', 'checkpoint:part', null, '{"by":"first"}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '2025-01-01 00:00:04.428623+00', '7', '1', 'each[1]', 'started', null, null, '{"item":"b"}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:02.820377+00', '0', '1', 'flaky', 'started', null, null, '{"flaky":true}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:02.960173+00', '1', '1', 'flaky', 'retrying', null, 'test/do: not yet', '{"due":"2025-01-01T00:00:02.895297Z"}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:02.967563+00', '2', '2', 'flaky', 'started', null, null, '{"flaky":true}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:02.999247+00', '3', '0', 'flaky', 'decision', 'checkpoint:part', null, '{"by":"first"}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.02435+00', '4', '2', 'flaky', 'completed', null, null, '{"by":"first"}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.031196+00', '5', '1', 'broken', 'started', null, null, '{"broken":true}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.044289+00', '6', '1', 'broken', 'failed', null, 'test/do: broken', '{}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.044881+00', '7', '0', 'broken', 'decision', 'jump', null, '{"to":"early"}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.045278+00', '8', '0', 'passed', 'skipped', null, null, '{}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.048188+00', '9', '1', 'early', 'started', null, null, '{}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.048261+00', '10', '1', 'early/nap', 'started', null, null, '{"duration":"1h"}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.049818+00', '11', '0', 'early/nap', 'decision', 'sleep:1', null, '{"until":"2025-01-01T01:00:03.048261Z"}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '2025-01-01 00:00:03.050047+00', '12', '1', 'early/nap', 'waiting', null, null, '{"for":"the end of its sleep at 2025-01-01T01:00:03Z","signal":null,"until":"2025-01-01T01:00:03.048261Z"}'),
('01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', '2025-01-01 00:00:03.231955+00', '0', '1', 'call', 'started', null, null, '{"workflow":"gate","inputs":{}}'),
('01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', '2025-01-01 00:00:03.233536+00', '1', '0', 'call', 'decision', 'child:1', null, '{"id":"01a297fd-fb3d-7114-95cd-e33e495994ce"}'),
('01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', '2025-01-01 00:00:03.283355+00', '2', '1', 'call', 'waiting', 'child:01a297fd-fb3d-7114-95cd-e33e495994ce', null, '{"for":"workflow gate (execution 01a297fd-fb3d-7114-95cd-e33e495994ce)","signal":"child:01a297fd-fb3d-7114-95cd-e33e495994ce","until":null}'),
('01a297fd-fb3d-7114-95cd-e33e495994ce', '2025-01-01 00:00:03.284275+00', '0', '1', 'ask', 'started', null, null, '{"message":"Go on"}'),
('01a297fd-fb3d-7114-95cd-e33e495994ce', '2025-01-01 00:00:03.284471+00', '1', '1', 'ask', 'waiting', 'approval:ask@1', null, '{"for":"approval: Go on","signal":"approval:ask@1","until":null}');

insert into mantle.trigger_events (id, trigger_id, workflow, type, status, error, execution_id, received_at, flood, count, payload, inputs) values
('01a297fd-f83e-74b8-8a8d-c5de612158a5', 'greet.push', 'greet', 'push', 'fired', null, '01a297fd-f83b-70f7-a987-9375e8a6863d', '2025-01-01 00:00:02.462248+00', null, '1', '{"value":{"z":12345678901234567,"a":1.0,"text":"é\u0000"}}', '{"value":{"z":12345678901234567,"a":1.0,"text":"é\u0000"}}');

insert into mantle.trigger_keys (trigger_id, digest, execution_id, lasting, claimed_at) values
('greet.push', 'cb6f2b7c0e6f731d05382d4650a9434c725e73c376dd2357a931f39c9fd4f4c7', '01a297fd-f83b-70f7-a987-9375e8a6863d', 'false', '2025-01-01 00:00:02.462248+00');

insert into mantle.trigger_rates (bucket, times) values
('greet.push', '[1735689602504704]');

insert into mantle.triggers (id, workflow, version, position, type, name, options, address, hears, paused, active_since, cursor, due_at, epoch, lease_until, failures, poll_error) values
('greet.push', 'greet', '1', '0', 'push', null, '{}', null, null, 'false', '2025-01-01 00:00:02.191433+00', '{}', '2025-01-01 00:00:02.191433+00', '1', null, '0', null);

insert into mantle.unfinished_executions (id, root_id, workflow, created_at, status, admission, not_before, max_parallel, actions, pinned_host, wake_at, owner, epoch, lease_until, journal_length, adoptions) values
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', '01a297fd-f92e-74dd-ab7b-f66d9fc53dde', 'loop', '2025-01-01 00:00:02.70778+00', 'running', 'admitted', null, null, '{test/do}', null, null, '470f4d93-be92-43e7-8d60-64ec1afc7fdb', '2', '2025-01-01 00:00:19.428623+00', '8', '1'),
('01a297fd-f990-72a0-bbdf-a515604cde04', '01a297fd-f990-72a0-bbdf-a515604cde04', 'sleep', '2025-01-01 00:00:02.805032+00', 'waiting', 'admitted', null, null, '{flow/sleep,test/do}', null, '2025-01-01 01:00:03.048261+00', null, '1', null, '13', '0'),
('01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', 'parent', '2025-01-01 00:00:03.213948+00', 'waiting', 'admitted', null, '1', '{workflow/run}', null, null, null, '1', null, '3', '0'),
('01a297fd-fb3d-7114-95cd-e33e495994ce', '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', 'gate', '2025-01-01 00:00:03.264794+00', 'waiting', 'admitted', null, null, '{flow/approval}', null, null, null, '1', null, '2', '0');

insert into mantle.workflow_definitions (name, version, hash, content, files, applied_at) values
('gate', '1', '9c91b94b1408a9cc610c508cac7383471fd8ecf53782a7194dcc8953074e54ae', 'name: gate
steps: [{name: ask, action: flow/approval, params: {message: Go on}}]
outputs: {comment: "{{ steps.ask.output.comment }}"}
', '{}', '2025-01-01 00:00:02.340764+00'),
('greet', '1', 'd47601384747f0a5d991584b9d9221c7f3aa97670bf62226b821c4dd8efc3802', 'name: greet
inputs: {value: {type: object}}
triggers: [{type: push, rate_limit: 5/min}]
steps: [{name: copy, action: data/set, params: {value: "{{ inputs.value }}"}}]
outputs: {value: "{{ steps.copy.output.value }}"}
', '{}', '2025-01-01 00:00:02.191433+00'),
('loop', '1', '875b23e128b9b08b344db7ce1230c3da9a3aa8ed9b06c9710f32b979d6279613', 'name: loop
steps:
  - {name: each, for_each: [a, b, c], action: test/do, params: {item: "{{ loop.item }}"}}
outputs: {by: "{{ steps.each.output.results.map(r, r.by) }}"}
', '{}', '2025-01-01 00:00:02.245139+00'),
('parent', '1', '810a107f9a60767a90cc3de4a3c283350386d05705504afeaf3cbbd1c84f85ad', 'name: parent
max_parallel_executions: 1
steps: [{name: call, action: workflow/run, params: {workflow: gate}}]
outputs: {comment: "{{ steps.call.output.outputs.comment }}"}
', '{}', '2025-01-01 00:00:02.37495+00'),
('sleep', '1', 'dec620806d5409cb90971578661a5e42b81e689b2752c008a89bb847ef64169e', 'name: sleep
sequential: true
steps:
  - {name: flaky, action: test/do, params: {flaky: true}, retry: {max_attempts: 2, initial_delay: 1ms}}
  - {name: broken, action: test/do, params: {broken: true}, on_failure: early}
  - {name: passed, action: test/do}
  - {name: early, if: "now() < timestamp(''2025-01-01T00:30:00Z'')", steps: [{name: nap, action: flow/sleep, params: {duration: 1h}}]}
outputs: {statuses: "{{ [steps.flaky.status, steps.broken.status, steps.passed.status, steps.nap.status] }}"}
', '{}', '2025-01-01 00:00:02.323429+00');

insert into mantle.workflow_executions (id, workflow, version, status, error, created_at, started_at, completed_at, root_id, parent_id, resumed_from, unsuccessful, idempotency_hash, trigger, origin, inputs, outputs) values
('01a297fd-f83b-70f7-a987-9375e8a6863d', 'greet', '1', 'completed', null, '2025-01-01 00:00:02.464454+00', '2025-01-01 00:00:02.464454+00', '2025-01-01 00:00:02.596652+00', '01a297fd-f83b-70f7-a987-9375e8a6863d', null, null, null, null, '{"type":"push","value":{"z":12345678901234567,"a":1.0,"text":"é\u0000"}}', '{"callers":[],"key_seed":"01a297fd-f83b-70f7-a987-9375e8a6863d","directory":"/srv/mantle","attended_host":null,"draft":null}', '{"value":{"z":12345678901234567,"a":1.0,"text":"é\u0000"}}', '{"value":{"z":12345678901234567,"a":1.0,"text":"é\u0000"}}'),
('01a297fd-f92e-74dd-ab7b-f66d9fc53dde', 'loop', '1', 'running', null, '2025-01-01 00:00:02.70778+00', '2025-01-01 00:00:02.70778+00', null, '01a297fd-f92e-74dd-ab7b-f66d9fc53dde', null, null, null, 'b2281e3f8f62ffa8dc1c0dbfc3e6fc56a3d95c505e1f1f55f4ba9f7d9961161e', '{"type":"manual"}', '{"callers":[],"key_seed":"01a297fd-f92e-74dd-ab7b-f66d9fc53dde","directory":"/srv/mantle","attended_host":null,"draft":null}', '{}', '{}'),
('01a297fd-f990-72a0-bbdf-a515604cde04', 'sleep', '1', 'waiting', null, '2025-01-01 00:00:02.805032+00', '2025-01-01 00:00:02.805032+00', null, '01a297fd-f990-72a0-bbdf-a515604cde04', null, null, null, null, '{"type":"manual"}', '{"callers":[],"key_seed":"01a297fd-f990-72a0-bbdf-a515604cde04","directory":"/srv/mantle","attended_host":null,"draft":null}', '{}', '{}'),
('01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', 'parent', '1', 'waiting', null, '2025-01-01 00:00:03.213948+00', '2025-01-01 00:00:03.213948+00', null, '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', null, null, null, null, '{"type":"manual"}', '{"callers":[],"key_seed":"01a297fd-fb29-7342-81dd-5e9eeeb3c5c5","directory":"/srv/mantle","attended_host":null,"draft":null}', '{}', '{}'),
('01a297fd-fb3d-7114-95cd-e33e495994ce', 'gate', '1', 'waiting', null, '2025-01-01 00:00:03.264794+00', '2025-01-01 00:00:03.264794+00', null, '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', '01a297fd-fb29-7342-81dd-5e9eeeb3c5c5', null, null, null, '{"type":"workflow","workflow":"parent","execution_id":"01a297fd-fb29-7342-81dd-5e9eeeb3c5c5"}', '{"callers":["parent"],"key_seed":"45636c6c-6700-4fb4-9b38-5c508f4279fe","directory":"/srv/mantle","attended_host":null,"draft":null}', '{}', '{}');
