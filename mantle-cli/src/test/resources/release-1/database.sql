-- Written by .ci/record-release-1. Do not edit.

insert into mantle.api_keys (hash, name, role, created_at, expires_at, revoked_at) overriding system value values
('60bbef40df18a2125a923a107533fe5c8da6eac4dd53ed48b577c51cd5e61901', 'deploy', 'operator', '2025-01-01 00:00:02.15669+00', NULL, NULL),
('d4fc79c2967864ec2fc655ab410bfce0499d75ec03316f99253a015f9b9e75cc', 'former', 'admin', '2025-01-01 00:00:02.160547+00', '2025-04-01 00:00:02.160547+00', '2025-01-01 00:00:02.164439+00');

insert into mantle.audit_events (id, "timestamp", actor, action, resource_type, resource_id, before_state, after_state, metadata, execution_id) overriding system value values
('1', '2025-01-01 00:00:01.604635+00', 'host', 'workflow.applied', 'workflow_definition', 'looping', NULL, '{"version":1,"hash":"c415e9ce2d70803d6fff45d40cd77bbc472a8c4ef20195b01474ca00d6362a7b"}', NULL, NULL),
('2', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'approving', NULL, '{"version":1,"hash":"80b28dd4245caaa852d0d19cd059a8b11b80d108fdc7f71fe865cf8ccca6bf22"}', NULL, NULL),
('3', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'cancelled', NULL, '{"version":1,"hash":"0dd9fe485475e7f1dc4260aefc3eccc3ca9890bc93580d1e4d150ef25b7ab77f"}', NULL, NULL),
('4', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'failed-parent', NULL, '{"version":1,"hash":"76663840c291b512ce56a3d0b81231ac66f28c25d2524b4301b0432654b2350e"}', NULL, NULL),
('5', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'failed', NULL, '{"version":1,"hash":"ac1d69987d670b8fe013c11f97c277141e0f4a62b736c4d96a5fc14f3fc3d3f3"}', NULL, NULL),
('6', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'finished', NULL, '{"version":1,"hash":"e40b0fdffc9c1a50052f765838351f024fc325215d3c47a64c8f96c33c46defa"}', NULL, NULL),
('7', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'follower', NULL, '{"version":1,"hash":"555869b4c0340b3db873ba403dac7527614c19f434ff6a8a443c4f8336fef910"}', NULL, NULL),
('8', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'in-hook', NULL, '{"version":1,"hash":"1f820b9b7018e4eea6d0ea35deeeb07ee130e210eee7a497314d53afc88b24e9"}', NULL, NULL),
('9', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'interrupted', NULL, '{"version":1,"hash":"d84a306468e2a86c1edd4656cfde495c6a6c68b560055f8dd5b7715741fc018f"}', NULL, NULL),
('10', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'looping', '{"version":1,"hash":"c415e9ce2d70803d6fff45d40cd77bbc472a8c4ef20195b01474ca00d6362a7b"}', '{"version":2,"hash":"31646a1ed508e43654902124ac44fe5c371111f6372f0e5e717c1c6e14172335"}', NULL, NULL),
('11', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'orders', NULL, '{"version":1,"hash":"d8e4aa85869cfe9ec7fbd8607adc99ca789d16c898916e1f666ee58f13f03251"}', NULL, NULL),
('12', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'overdue', NULL, '{"version":1,"hash":"22e0acb56233046b48ad112c5565f7a34aadffa70ff546cde6a90c7bc1e8fcb7"}', NULL, NULL),
('13', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'parent', NULL, '{"version":1,"hash":"85bc52446f294ab5c29f78bd076ea7d4724051fa71626148e86c919ba4a14e98"}', NULL, NULL),
('14', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'pending', NULL, '{"version":1,"hash":"6159dc12e08b27dff109f8c810b9174350ceaf1e21e3f6788c550054fe533516"}', NULL, NULL),
('15', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'queued', NULL, '{"version":1,"hash":"09734326ad2d9ee1588473dc0acf4cbd5ce7a0332c2921e6bbb789c6663ab610"}', NULL, NULL),
('16', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'retrying', NULL, '{"version":1,"hash":"f46cec039f1d63f16f2b2cdd9bf85bc0e73ef34bfc886d47dc9311e6a13098a0"}', NULL, NULL),
('17', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'scheduled', NULL, '{"version":1,"hash":"09e60a651e593059e999efaa8fd253dafae7e42154c378adf49f7b8e32b38049"}', NULL, NULL),
('18', '2025-01-01 00:00:02.01452+00', 'host', 'workflow.applied', 'workflow_definition', 'sleeping', NULL, '{"version":1,"hash":"145ff5d8e18af972f78e5d6f810a54a86224df875a2ced1736fcd59f5bf81ab5"}', NULL, NULL),
('19', '2025-01-01 00:00:02.01452+00', 'host', 'trigger.registered', 'trigger', 'finished.push', NULL, NULL, NULL, NULL),
('20', '2025-01-01 00:00:02.01452+00', 'host', 'trigger.registered', 'trigger', 'follower.run_completed', NULL, NULL, NULL, NULL),
('21', '2025-01-01 00:00:02.01452+00', 'host', 'trigger.registered', 'trigger', 'follower.webhook', NULL, NULL, NULL, NULL),
('22', '2025-01-01 00:00:02.01452+00', 'host', 'trigger.registered', 'trigger', 'orders.order_placed', NULL, NULL, NULL, NULL),
('23', '2025-01-01 00:00:02.01452+00', 'host', 'trigger.registered', 'trigger', 'scheduled.cron', NULL, NULL, NULL, NULL),
('24', '2025-01-01 00:00:02.01452+00', 'host', 'trigger.registered', 'trigger', 'scheduled.paused', NULL, NULL, NULL, NULL),
('25', '2025-01-01 00:00:02.12342+00', 'host', 'credential.created', 'credential', 'store', NULL, NULL, '{"type":"generic"}', NULL),
('26', '2025-01-01 00:00:02.15669+00', 'host', 'key.created', 'api_key', 'deploy', NULL, NULL, NULL, NULL),
('27', '2025-01-01 00:00:02.160547+00', 'host', 'key.created', 'api_key', 'former', NULL, NULL, NULL, NULL),
('28', '2025-01-01 00:00:02.164439+00', 'host', 'key.revoked', 'api_key', 'former', NULL, NULL, NULL, NULL),
('29', '2025-01-01 00:00:02.194062+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-4e4a-7085-b088-cbf509afaded', NULL, '{"status":"running"}', '{"workflow" : "finished", "version" : 1, "resumed_from" : null}', '01a2a8f9-4e4a-7085-b088-cbf509afaded'),
('30', '2025-01-01 00:00:02.312038+00', 'scheduler', 'workflow.executed', 'workflow_execution', '01a2a8f9-4ec0-774a-8cc3-165a387bdbe6', NULL, '{"status":"running"}', '{"workflow" : "orders", "version" : 1, "resumed_from" : null}', '01a2a8f9-4ec0-774a-8cc3-165a387bdbe6'),
('31', '2025-01-01 00:00:02.378194+00', 'engine', 'step.started', 'step_execution', 'copy', '{"status":"pending"}', '{"status":"running"}', '{"path":"copy","attempt":1}', '01a2a8f9-4e4a-7085-b088-cbf509afaded'),
('32', '2025-01-01 00:00:02.407423+00', 'engine', 'step.completed', 'step_execution', 'copy', '{"status":"running"}', '{"status":"completed"}', '{"path":"copy","attempt":1}', '01a2a8f9-4e4a-7085-b088-cbf509afaded'),
('33', '2025-01-01 00:00:02.413455+00', 'engine', 'step.skipped', 'step_execution', 'skipped', '{"status":"pending"}', '{"status":"skipped"}', '{"path":"skipped","attempt":0}', '01a2a8f9-4e4a-7085-b088-cbf509afaded'),
('34', '2025-01-01 00:00:02.414121+00', 'engine', 'step.started', 'step_execution', 'ignored', '{"status":"pending"}', '{"status":"running"}', '{"path":"ignored","attempt":1}', '01a2a8f9-4e4a-7085-b088-cbf509afaded'),
('35', '2025-01-01 00:00:02.398412+00', 'engine', 'step.started', 'step_execution', 'work', '{"status":"pending"}', '{"status":"running"}', '{"path":"work","attempt":1}', '01a2a8f9-4ec0-774a-8cc3-165a387bdbe6'),
('36', '2025-01-01 00:00:02.456971+00', 'engine', 'step.failed', 'step_execution', 'ignored', '{"status":"running"}', '{"status":"failed"}', '{"path":"ignored","attempt":1}', '01a2a8f9-4e4a-7085-b088-cbf509afaded'),
('37', '2025-01-01 00:00:02.458164+00', 'engine', 'execution.completed', 'workflow_execution', '01a2a8f9-4e4a-7085-b088-cbf509afaded', '{"status":"running"}', '{"status":"completed"}', NULL, '01a2a8f9-4e4a-7085-b088-cbf509afaded'),
('38', '2025-01-01 00:00:02.476705+00', 'engine', 'step.completed', 'step_execution', 'work', '{"status":"running"}', '{"status":"completed"}', '{"path":"work","attempt":1}', '01a2a8f9-4ec0-774a-8cc3-165a387bdbe6'),
('39', '2025-01-01 00:00:02.476785+00', 'engine', 'execution.completed', 'workflow_execution', '01a2a8f9-4ec0-774a-8cc3-165a387bdbe6', '{"status":"running"}', '{"status":"completed"}', NULL, '01a2a8f9-4ec0-774a-8cc3-165a387bdbe6'),
('40', '2025-01-01 00:00:02.397759+00', 'scheduler', 'workflow.executed', 'workflow_execution', '01a2a8f9-4f15-70ef-acb4-387be23d793c', NULL, '{"status":"pending"}', '{"workflow" : "orders", "version" : 1, "resumed_from" : null}', '01a2a8f9-4f15-70ef-acb4-387be23d793c'),
('41', '2025-01-01 00:00:02.512868+00', 'host', 'trigger.paused', 'trigger', 'scheduled.paused', NULL, NULL, NULL, NULL),
('42', '2025-01-01 00:00:02.587651+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-4fd3-7766-bef8-b02e293381f9', NULL, '{"status":"running"}', '{"workflow" : "scheduled", "version" : 1, "resumed_from" : null}', '01a2a8f9-4fd3-7766-bef8-b02e293381f9'),
('43', '2025-01-01 00:00:02.587588+00', 'host', 'trigger.fired', 'trigger', 'scheduled.cron', NULL, NULL, NULL, NULL),
('44', '2025-01-01 00:00:02.602167+00', 'engine', 'step.started', 'step_execution', 'work', '{"status":"pending"}', '{"status":"running"}', '{"path":"work","attempt":1}', '01a2a8f9-4fd3-7766-bef8-b02e293381f9'),
('45', '2025-01-01 00:00:02.639521+00', 'engine', 'step.completed', 'step_execution', 'work', '{"status":"running"}', '{"status":"completed"}', '{"path":"work","attempt":1}', '01a2a8f9-4fd3-7766-bef8-b02e293381f9'),
('46', '2025-01-01 00:00:02.639639+00', 'engine', 'execution.completed', 'workflow_execution', '01a2a8f9-4fd3-7766-bef8-b02e293381f9', '{"status":"running"}', '{"status":"completed"}', NULL, '01a2a8f9-4fd3-7766-bef8-b02e293381f9'),
('48', '2025-01-01 00:00:03.793203+00', 'engine', 'step.started', 'step_execution', 'first', '{"status":"pending"}', '{"status":"running"}', '{"path":"first","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('47', '2025-01-01 00:00:03.775015+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5476-76c4-908d-8491f3b8fa01', NULL, '{"status":"running"}', '{"workflow" : "failed", "version" : 1, "resumed_from" : null}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('59', '2025-01-01 00:00:03.909896+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-54fe-7586-812c-9e52a20eea1e', NULL, '{"status":"running"}', '{"workflow" : "failed-parent", "version" : 1, "resumed_from" : null}', '01a2a8f9-54fe-7586-812c-9e52a20eea1e'),
('76', '2025-01-01 00:00:04.072877+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0', NULL, '{"status":"running"}', '{"workflow" : "cancelled", "version" : 1, "resumed_from" : null}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('82', '2025-01-01 00:00:04.123967+00', 'host', 'execution.cancel_requested', 'workflow_execution', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0', NULL, NULL, '{}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('90', '2025-01-01 00:00:04.191171+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5617-713b-9dca-bb67ac849ea7', NULL, '{"status":"running"}', '{"workflow" : "sleeping", "version" : 1, "resumed_from" : null}', '01a2a8f9-5617-713b-9dca-bb67ac849ea7'),
('97', '2025-01-01 00:00:04.26723+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5663-72ce-be54-3beca1257df3', NULL, '{"status":"running"}', '{"workflow" : "overdue", "version" : 1, "resumed_from" : null}', '01a2a8f9-5663-72ce-be54-3beca1257df3'),
('101', '2025-01-01 00:00:04.313646+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5691-74e7-a89c-69ad2ac93084', NULL, '{"status":"running"}', '{"workflow" : "retrying", "version" : 1, "resumed_from" : null}', '01a2a8f9-5691-74e7-a89c-69ad2ac93084'),
('105', '2025-01-01 00:00:04.355043+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-56bb-711c-8373-c53e7b349e71', NULL, '{"status":"running"}', '{"workflow" : "parent", "version" : 1, "resumed_from" : null}', '01a2a8f9-56bb-711c-8373-c53e7b349e71'),
('115', '2025-01-01 00:00:05.422531+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5ae6-76f8-9904-4788cafbe768', NULL, '{"status":"running"}', '{"workflow" : "cancelled", "version" : 1, "resumed_from" : null}', '01a2a8f9-5ae6-76f8-9904-4788cafbe768'),
('121', '2025-01-01 00:00:05.465124+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5b11-7478-b7f6-b608fac5cbef', NULL, '{"status":"running"}', '{"workflow" : "queued", "version" : 1, "resumed_from" : null}', '01a2a8f9-5b11-7478-b7f6-b608fac5cbef'),
('125', '2025-01-01 00:00:05.511168+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5b3f-759f-98d5-db286483238f', NULL, '{"status":"pending"}', '{"workflow" : "queued", "version" : 1, "resumed_from" : null}', '01a2a8f9-5b3f-759f-98d5-db286483238f'),
('126', '2025-01-01 00:00:05.529402+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5b51-75bd-ac38-49eb09d55dd5', NULL, '{"status":"pending"}', '{"workflow" : "queued", "version" : 1, "resumed_from" : null}', '01a2a8f9-5b51-75bd-ac38-49eb09d55dd5'),
('127', '2025-01-01 00:00:05.543997+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5b60-77a1-9a9f-c58b4dff0ec1', NULL, '{"status":"pending"}', '{"workflow" : "pending", "version" : 1, "resumed_from" : null}', '01a2a8f9-5b60-77a1-9a9f-c58b4dff0ec1'),
('128', '2025-01-01 00:00:05.553621+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', NULL, '{"status":"running"}', '{"workflow" : "cancelled", "version" : 1, "resumed_from" : null}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('136', '2025-01-01 00:00:05.627363+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', NULL, '{"status":"running"}', '{"workflow" : "looping", "version" : 2, "resumed_from" : null}', '01a2a8f9-5bb3-7115-a50c-a989ba2f98ed'),
('145', '2025-01-01 00:00:05.694979+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', NULL, '{"status":"running"}', '{"workflow" : "draft", "version" : null, "resumed_from" : null}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('49', '2025-01-01 00:00:03.816591+00', 'engine', 'step.completed', 'step_execution', 'first', '{"status":"running"}', '{"status":"completed"}', '{"path":"first","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('50', '2025-01-01 00:00:03.817011+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('51', '2025-01-01 00:00:03.819032+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[0]","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('52', '2025-01-01 00:00:03.843207+00', 'engine', 'step.completed', 'step_execution', 'each', '{"status":"running"}', '{"status":"completed"}', '{"path":"each[0]","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('53', '2025-01-01 00:00:03.844343+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[1]","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('54', '2025-01-01 00:00:03.85702+00', 'engine', 'step.failed', 'step_execution', 'each', '{"status":"running"}', '{"status":"failed"}', '{"path":"each[1]","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('55', '2025-01-01 00:00:03.857669+00', 'engine', 'step.failed', 'step_execution', 'each', '{"status":"running"}', '{"status":"failed"}', '{"path":"each","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('56', '2025-01-01 00:00:03.85801+00', 'engine', 'step.started', 'step_execution', 'alert', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_failure/alert","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('57', '2025-01-01 00:00:03.874778+00', 'engine', 'step.completed', 'step_execution', 'alert', '{"status":"running"}', '{"status":"completed"}', '{"path":"on_failure/alert","attempt":1}', '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('58', '2025-01-01 00:00:03.875171+00', 'engine', 'execution.failed', 'workflow_execution', '01a2a8f9-5476-76c4-908d-8491f3b8fa01', '{"status":"running"}', '{"status":"failed"}', NULL, '01a2a8f9-5476-76c4-908d-8491f3b8fa01'),
('60', '2025-01-01 00:00:03.916307+00', 'engine', 'step.started', 'step_execution', 'call', '{"status":"pending"}', '{"status":"running"}', '{"path":"call","attempt":1}', '01a2a8f9-54fe-7586-812c-9e52a20eea1e'),
('61', '2025-01-01 00:00:03.933567+00', 'engine', 'workflow.executed', 'workflow_execution', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', NULL, '{"status":"running"}', '{"workflow" : "failed", "version" : 1, "resumed_from" : null}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('64', '2025-01-01 00:00:03.983589+00', 'engine', 'step.completed', 'step_execution', 'first', '{"status":"running"}', '{"status":"completed"}', '{"path":"first","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('65', '2025-01-01 00:00:03.983626+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('66', '2025-01-01 00:00:03.984527+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[0]","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('67', '2025-01-01 00:00:03.995955+00', 'engine', 'step.completed', 'step_execution', 'each', '{"status":"running"}', '{"status":"completed"}', '{"path":"each[0]","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('68', '2025-01-01 00:00:03.996012+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[1]","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('69', '2025-01-01 00:00:04.005144+00', 'engine', 'step.failed', 'step_execution', 'each', '{"status":"running"}', '{"status":"failed"}', '{"path":"each[1]","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('70', '2025-01-01 00:00:04.005312+00', 'engine', 'step.failed', 'step_execution', 'each', '{"status":"running"}', '{"status":"failed"}', '{"path":"each","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('71', '2025-01-01 00:00:04.005498+00', 'engine', 'step.started', 'step_execution', 'alert', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_failure/alert","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('72', '2025-01-01 00:00:04.020667+00', 'engine', 'step.completed', 'step_execution', 'alert', '{"status":"running"}', '{"status":"completed"}', '{"path":"on_failure/alert","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('73', '2025-01-01 00:00:04.020749+00', 'engine', 'execution.failed', 'workflow_execution', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '{"status":"running"}', '{"status":"failed"}', NULL, '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('74', '2025-01-01 00:00:04.054691+00', 'engine', 'step.failed', 'step_execution', 'call', '{"status":"running"}', '{"status":"failed"}', '{"path":"call","attempt":1}', '01a2a8f9-54fe-7586-812c-9e52a20eea1e'),
('75', '2025-01-01 00:00:04.054826+00', 'engine', 'execution.failed', 'workflow_execution', '01a2a8f9-54fe-7586-812c-9e52a20eea1e', '{"status":"running"}', '{"status":"failed"}', NULL, '01a2a8f9-54fe-7586-812c-9e52a20eea1e'),
('77', '2025-01-01 00:00:04.081004+00', 'engine', 'step.started', 'step_execution', 'first', '{"status":"pending"}', '{"status":"running"}', '{"path":"first","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('81', '2025-01-01 00:00:04.114564+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('84', '2025-01-01 00:00:04.145231+00', 'engine', 'step.cancelled', 'step_execution', 'rest', '{"status":"running"}', '{"status":"cancelled"}', '{"path":"rest","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('85', '2025-01-01 00:00:04.145314+00', 'engine', 'step.started', 'step_execution', 'undo', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_cancel/undo","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('86', '2025-01-01 00:00:04.158281+00', 'engine', 'step.completed', 'step_execution', 'undo', '{"status":"running"}', '{"status":"completed"}', '{"path":"on_cancel/undo","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('87', '2025-01-01 00:00:04.158341+00', 'engine', 'step.started', 'step_execution', 'tell', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_cancel/tell","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('88', '2025-01-01 00:00:04.174387+00', 'engine', 'step.completed', 'step_execution', 'tell', '{"status":"running"}', '{"status":"completed"}', '{"path":"on_cancel/tell","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('89', '2025-01-01 00:00:04.174416+00', 'host', 'execution.cancelled', 'workflow_execution', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '{"status":"running"}', '{"status":"cancelled"}', NULL, '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('91', '2025-01-01 00:00:04.202191+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each","attempt":1}', '01a2a8f9-5617-713b-9dca-bb67ac849ea7'),
('92', '2025-01-01 00:00:04.203013+00', 'engine', 'step.started', 'step_execution', 'work', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[0]/work","attempt":1}', '01a2a8f9-5617-713b-9dca-bb67ac849ea7'),
('102', '2025-01-01 00:00:04.316431+00', 'engine', 'step.started', 'step_execution', 'flaky', '{"status":"pending"}', '{"status":"running"}', '{"path":"flaky","attempt":1}', '01a2a8f9-5691-74e7-a89c-69ad2ac93084'),
('106', '2025-01-01 00:00:04.364944+00', 'engine', 'step.started', 'step_execution', 'call', '{"status":"pending"}', '{"status":"running"}', '{"path":"call","attempt":1}', '01a2a8f9-56bb-711c-8373-c53e7b349e71'),
('107', '2025-01-01 00:00:04.381441+00', 'engine', 'workflow.executed', 'workflow_execution', '01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', NULL, '{"status":"running"}', '{"workflow" : "approving", "version" : 1, "resumed_from" : null}', '01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0'),
('108', '2025-01-01 00:00:04.388792+00', 'engine', 'step.started', 'step_execution', 'first', '{"status":"pending"}', '{"status":"running"}', '{"path":"first","attempt":1}', '01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0'),
('114', '2025-01-01 00:00:05.389673+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-56bb-711c-8373-c53e7b349e71', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-56bb-711c-8373-c53e7b349e71'),
('116', '2025-01-01 00:00:05.436698+00', 'engine', 'step.started', 'step_execution', 'first', '{"status":"pending"}', '{"status":"running"}', '{"path":"first","attempt":1}', '01a2a8f9-5ae6-76f8-9904-4788cafbe768'),
('129', '2025-01-01 00:00:05.559576+00', 'engine', 'step.started', 'step_execution', 'first', '{"status":"pending"}', '{"status":"running"}', '{"path":"first","attempt":1}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('135', '2025-01-01 00:00:05.621069+00', 'engine', 'execution.woken', 'workflow_execution', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '{"status":"waiting"}', '{"status":"running"}', NULL, '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('139', '2025-01-01 00:00:05.660406+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each","attempt":1}', '01a2a8f9-5bb3-7115-a50c-a989ba2f98ed'),
('140', '2025-01-01 00:00:05.660546+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[0]","attempt":1}', '01a2a8f9-5bb3-7115-a50c-a989ba2f98ed'),
('62', '2025-01-01 00:00:03.937091+00', 'engine', 'step.waiting', 'step_execution', 'call', '{"status":"running"}', '{"status":"waiting"}', '{"path":"call","attempt":1}', '01a2a8f9-54fe-7586-812c-9e52a20eea1e'),
('63', '2025-01-01 00:00:03.938506+00', 'engine', 'step.started', 'step_execution', 'first', '{"status":"pending"}', '{"status":"running"}', '{"path":"first","attempt":1}', '01a2a8f9-5505-71a6-8ec0-4d4f78f0c335'),
('78', '2025-01-01 00:00:04.096612+00', 'engine', 'step.completed', 'step_execution', 'first', '{"status":"running"}', '{"status":"completed"}', '{"path":"first","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('79', '2025-01-01 00:00:04.096668+00', 'engine', 'step.started', 'step_execution', 'rest', '{"status":"pending"}', '{"status":"running"}', '{"path":"rest","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('80', '2025-01-01 00:00:04.101492+00', 'engine', 'step.waiting', 'step_execution', 'rest', '{"status":"running"}', '{"status":"waiting"}', '{"path":"rest","attempt":1}', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('83', '2025-01-01 00:00:04.130028+00', 'engine', 'execution.woken', 'workflow_execution', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '{"status":"waiting"}', '{"status":"running"}', NULL, '01a2a8f9-55a1-7194-860e-ed77adf5b4c0'),
('93', '2025-01-01 00:00:04.216489+00', 'engine', 'step.completed', 'step_execution', 'work', '{"status":"running"}', '{"status":"completed"}', '{"path":"each[0]/work","attempt":1}', '01a2a8f9-5617-713b-9dca-bb67ac849ea7'),
('94', '2025-01-01 00:00:04.217121+00', 'engine', 'step.started', 'step_execution', 'rest', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[0]/rest","attempt":1}', '01a2a8f9-5617-713b-9dca-bb67ac849ea7'),
('95', '2025-01-01 00:00:04.22059+00', 'engine', 'step.waiting', 'step_execution', 'rest', '{"status":"running"}', '{"status":"waiting"}', '{"path":"each[0]/rest","attempt":1}', '01a2a8f9-5617-713b-9dca-bb67ac849ea7'),
('96', '2025-01-01 00:00:04.220735+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-5617-713b-9dca-bb67ac849ea7', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-5617-713b-9dca-bb67ac849ea7'),
('98', '2025-01-01 00:00:04.284133+00', 'engine', 'step.started', 'step_execution', 'rest', '{"status":"pending"}', '{"status":"running"}', '{"path":"rest","attempt":1}', '01a2a8f9-5663-72ce-be54-3beca1257df3'),
('99', '2025-01-01 00:00:04.284483+00', 'engine', 'step.waiting', 'step_execution', 'rest', '{"status":"running"}', '{"status":"waiting"}', '{"path":"rest","attempt":1}', '01a2a8f9-5663-72ce-be54-3beca1257df3'),
('100', '2025-01-01 00:00:04.284613+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-5663-72ce-be54-3beca1257df3', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-5663-72ce-be54-3beca1257df3'),
('103', '2025-01-01 00:00:04.325205+00', 'engine', 'step.retrying', 'step_execution', 'flaky', '{"status":"running"}', '{"status":"waiting"}', '{"path":"flaky","attempt":1}', '01a2a8f9-5691-74e7-a89c-69ad2ac93084'),
('104', '2025-01-01 00:00:04.325845+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-5691-74e7-a89c-69ad2ac93084', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-5691-74e7-a89c-69ad2ac93084'),
('109', '2025-01-01 00:00:04.389383+00', 'engine', 'step.waiting', 'step_execution', 'call', '{"status":"running"}', '{"status":"waiting"}', '{"path":"call","attempt":1}', '01a2a8f9-56bb-711c-8373-c53e7b349e71'),
('110', '2025-01-01 00:00:04.406071+00', 'engine', 'step.completed', 'step_execution', 'first', '{"status":"running"}', '{"status":"completed"}', '{"path":"first","attempt":1}', '01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0'),
('111', '2025-01-01 00:00:04.406192+00', 'engine', 'step.started', 'step_execution', 'ask', '{"status":"pending"}', '{"status":"running"}', '{"path":"ask","attempt":1}', '01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0'),
('112', '2025-01-01 00:00:04.406426+00', 'engine', 'step.waiting', 'step_execution', 'ask', '{"status":"running"}', '{"status":"waiting"}', '{"path":"ask","attempt":1}', '01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0'),
('113', '2025-01-01 00:00:04.406579+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0'),
('117', '2025-01-01 00:00:05.444488+00', 'engine', 'step.completed', 'step_execution', 'first', '{"status":"running"}', '{"status":"completed"}', '{"path":"first","attempt":1}', '01a2a8f9-5ae6-76f8-9904-4788cafbe768'),
('118', '2025-01-01 00:00:05.444526+00', 'engine', 'step.started', 'step_execution', 'rest', '{"status":"pending"}', '{"status":"running"}', '{"path":"rest","attempt":1}', '01a2a8f9-5ae6-76f8-9904-4788cafbe768'),
('119', '2025-01-01 00:00:05.444998+00', 'engine', 'step.waiting', 'step_execution', 'rest', '{"status":"running"}', '{"status":"waiting"}', '{"path":"rest","attempt":1}', '01a2a8f9-5ae6-76f8-9904-4788cafbe768'),
('120', '2025-01-01 00:00:05.445136+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-5ae6-76f8-9904-4788cafbe768', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-5ae6-76f8-9904-4788cafbe768'),
('122', '2025-01-01 00:00:05.486798+00', 'engine', 'step.started', 'step_execution', 'rest', '{"status":"pending"}', '{"status":"running"}', '{"path":"rest","attempt":1}', '01a2a8f9-5b11-7478-b7f6-b608fac5cbef'),
('123', '2025-01-01 00:00:05.487157+00', 'engine', 'step.waiting', 'step_execution', 'rest', '{"status":"running"}', '{"status":"waiting"}', '{"path":"rest","attempt":1}', '01a2a8f9-5b11-7478-b7f6-b608fac5cbef'),
('124', '2025-01-01 00:00:05.490635+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-5b11-7478-b7f6-b608fac5cbef', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-5b11-7478-b7f6-b608fac5cbef'),
('130', '2025-01-01 00:00:05.572182+00', 'engine', 'step.completed', 'step_execution', 'first', '{"status":"running"}', '{"status":"completed"}', '{"path":"first","attempt":1}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('131', '2025-01-01 00:00:05.572232+00', 'engine', 'step.started', 'step_execution', 'rest', '{"status":"pending"}', '{"status":"running"}', '{"path":"rest","attempt":1}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('132', '2025-01-01 00:00:05.572827+00', 'engine', 'step.waiting', 'step_execution', 'rest', '{"status":"running"}', '{"status":"waiting"}', '{"path":"rest","attempt":1}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('133', '2025-01-01 00:00:05.573393+00', 'engine', 'execution.waiting', 'workflow_execution', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '{"status":"running"}', '{"status":"waiting"}', NULL, '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('134', '2025-01-01 00:00:05.615311+00', 'host', 'execution.cancel_requested', 'workflow_execution', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', NULL, NULL, '{}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('137', '2025-01-01 00:00:05.654246+00', 'engine', 'step.cancelled', 'step_execution', 'rest', '{"status":"running"}', '{"status":"cancelled"}', '{"path":"rest","attempt":1}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('138', '2025-01-01 00:00:05.654339+00', 'engine', 'step.started', 'step_execution', 'undo', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_cancel/undo","attempt":1}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('141', '2025-01-01 00:00:05.674308+00', 'engine', 'step.completed', 'step_execution', 'undo', '{"status":"running"}', '{"status":"completed"}', '{"path":"on_cancel/undo","attempt":1}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('142', '2025-01-01 00:00:05.674364+00', 'engine', 'step.started', 'step_execution', 'tell', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_cancel/tell","attempt":1}', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c'),
('146', '2025-01-01 00:00:05.704872+00', 'engine', 'step.started', 'step_execution', 'opening', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_start/opening","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('147', '2025-01-01 00:00:05.720702+00', 'engine', 'step.completed', 'step_execution', 'opening', '{"status":"running"}', '{"status":"completed"}', '{"path":"on_start/opening","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('148', '2025-01-01 00:00:05.720756+00', 'engine', 'step.started', 'step_execution', 'race', '{"status":"pending"}', '{"status":"running"}', '{"path":"race","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('149', '2025-01-01 00:00:05.722463+00', 'engine', 'step.started', 'step_execution', 'slow', '{"status":"pending"}', '{"status":"running"}', '{"path":"race/slow","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('150', '2025-01-01 00:00:05.722873+00', 'engine', 'step.waiting', 'step_execution', 'slow', '{"status":"running"}', '{"status":"waiting"}', '{"path":"race/slow","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('151', '2025-01-01 00:00:05.724439+00', 'engine', 'step.started', 'step_execution', 'fast', '{"status":"pending"}', '{"status":"running"}', '{"path":"race/fast","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('153', '2025-01-01 00:00:05.741266+00', 'engine', 'step.started', 'step_execution', 'all', '{"status":"pending"}', '{"status":"running"}', '{"path":"all","attempt":1}', '01a2a8f9-5c0b-7072-98ba-453c2a44403c'),
('154', '2025-01-01 00:00:05.741307+00', 'engine', 'step.started', 'step_execution', 'done', '{"status":"pending"}', '{"status":"running"}', '{"path":"all/done","attempt":1}', '01a2a8f9-5c0b-7072-98ba-453c2a44403c'),
('156', '2025-01-01 00:00:05.758989+00', 'engine', 'step.completed', 'step_execution', 'done', '{"status":"running"}', '{"status":"completed"}', '{"path":"all/done","attempt":1}', '01a2a8f9-5c0b-7072-98ba-453c2a44403c'),
('143', '2025-01-01 00:00:05.684716+00', 'engine', 'step.completed', 'step_execution', 'each', '{"status":"running"}', '{"status":"completed"}', '{"path":"each[0]","attempt":1}', '01a2a8f9-5bb3-7115-a50c-a989ba2f98ed'),
('144', '2025-01-01 00:00:05.684804+00', 'engine', 'step.started', 'step_execution', 'each', '{"status":"pending"}', '{"status":"running"}', '{"path":"each[1]","attempt":1}', '01a2a8f9-5bb3-7115-a50c-a989ba2f98ed'),
('152', '2025-01-01 00:00:05.72914+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5c0b-7072-98ba-453c2a44403c', NULL, '{"status":"running"}', '{"workflow" : "interrupted", "version" : 1, "resumed_from" : null}', '01a2a8f9-5c0b-7072-98ba-453c2a44403c'),
('155', '2025-01-01 00:00:05.754883+00', 'host', 'workflow.executed', 'workflow_execution', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', NULL, '{"status":"running"}', '{"workflow" : "in-hook", "version" : 1, "resumed_from" : null}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('159', '2025-01-01 00:00:05.740579+00', 'engine', 'step.completed', 'step_execution', 'fast', '{"status":"running"}', '{"status":"completed"}', '{"path":"race/fast","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('160', '2025-01-01 00:00:05.748407+00', 'engine', 'step.cancelled', 'step_execution', 'slow', '{"status":"running"}', '{"status":"cancelled"}', '{"path":"race/slow","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('161', '2025-01-01 00:00:05.748919+00', 'engine', 'step.completed', 'step_execution', 'race', '{"status":"running"}', '{"status":"completed"}', '{"path":"race","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('162', '2025-01-01 00:00:05.748999+00', 'engine', 'step.started', 'step_execution', 'outer', '{"status":"pending"}', '{"status":"running"}', '{"path":"outer","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('163', '2025-01-01 00:00:05.788386+00', 'engine', 'step.started', 'step_execution', 'inner', '{"status":"pending"}', '{"status":"running"}', '{"path":"outer[0]/inner","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('164', '2025-01-01 00:00:05.788484+00', 'engine', 'step.started', 'step_execution', 'inner', '{"status":"pending"}', '{"status":"running"}', '{"path":"outer[0]/inner[0]","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('185', '2025-01-01 00:00:05.877903+00', 'engine', 'step.completed', 'step_execution', 'one', '{"status":"running"}', '{"status":"completed"}', '{"path":"call/one","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('186', '2025-01-01 00:00:05.877974+00', 'engine', 'step.started', 'step_execution', 'before', '{"status":"pending"}', '{"status":"running"}', '{"path":"call/two:pre/before","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('187', '2025-01-01 00:00:05.882721+00', 'engine', 'step.completed', 'step_execution', 'before', '{"status":"running"}', '{"status":"completed"}', '{"path":"call/two:pre/before","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('188', '2025-01-01 00:00:05.882763+00', 'engine', 'step.started', 'step_execution', 'two', '{"status":"pending"}', '{"status":"running"}', '{"path":"call/two","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('157', '2025-01-01 00:00:05.76877+00', 'engine', 'step.started', 'step_execution', 'once', '{"status":"pending"}', '{"status":"running"}', '{"path":"all/once","attempt":1}', '01a2a8f9-5c0b-7072-98ba-453c2a44403c'),
('158', '2025-01-01 00:00:05.770981+00', 'engine', 'step.started', 'step_execution', 'again', '{"status":"pending"}', '{"status":"running"}', '{"path":"all/again","attempt":1}', '01a2a8f9-5c0b-7072-98ba-453c2a44403c'),
('165', '2025-01-01 00:00:05.787721+00', 'engine', 'step.started', 'step_execution', 'stop', '{"status":"pending"}', '{"status":"running"}', '{"path":"stop","attempt":1}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('166', '2025-01-01 00:00:05.792243+00', 'engine', 'step.completed', 'step_execution', 'stop', '{"status":"running"}', '{"status":"completed"}', '{"path":"stop","attempt":1}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('167', '2025-01-01 00:00:05.795408+00', 'engine', 'step.started', 'step_execution', 'repair', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_failure/repair","attempt":1}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('168', '2025-01-01 00:00:05.801779+00', 'engine', 'step.started', 'step_execution', 'one', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_failure/repair/one","attempt":1}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('169', '2025-01-01 00:00:05.807065+00', 'engine', 'step.completed', 'step_execution', 'inner', '{"status":"running"}', '{"status":"completed"}', '{"path":"outer[0]/inner[0]","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('170', '2025-01-01 00:00:05.807167+00', 'engine', 'step.started', 'step_execution', 'inner', '{"status":"pending"}', '{"status":"running"}', '{"path":"outer[0]/inner[1]","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('171', '2025-01-01 00:00:05.829259+00', 'engine', 'step.completed', 'step_execution', 'one', '{"status":"running"}', '{"status":"completed"}', '{"path":"on_failure/repair/one","attempt":1}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('172', '2025-01-01 00:00:05.829683+00', 'engine', 'step.started', 'step_execution', 'before', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_failure/repair/two:pre/before","attempt":1}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('173', '2025-01-01 00:00:05.839849+00', 'engine', 'step.completed', 'step_execution', 'inner', '{"status":"running"}', '{"status":"completed"}', '{"path":"outer[0]/inner[1]","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('174', '2025-01-01 00:00:05.839945+00', 'engine', 'step.completed', 'step_execution', 'inner', '{"status":"running"}', '{"status":"completed"}', '{"path":"outer[0]/inner","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('175', '2025-01-01 00:00:05.84101+00', 'engine', 'step.skipped', 'step_execution', 'inner', '{"status":"pending"}', '{"status":"skipped"}', '{"path":"outer[1]/inner","attempt":0}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('176', '2025-01-01 00:00:05.841169+00', 'engine', 'step.completed', 'step_execution', 'outer', '{"status":"running"}', '{"status":"completed"}', '{"path":"outer","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('177', '2025-01-01 00:00:05.841191+00', 'engine', 'step.started', 'step_execution', 'back', '{"status":"pending"}', '{"status":"running"}', '{"path":"back","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('178', '2025-01-01 00:00:05.854162+00', 'engine', 'step.completed', 'step_execution', 'before', '{"status":"running"}', '{"status":"completed"}', '{"path":"on_failure/repair/two:pre/before","attempt":1}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('179', '2025-01-01 00:00:05.854542+00', 'engine', 'step.started', 'step_execution', 'two', '{"status":"pending"}', '{"status":"running"}', '{"path":"on_failure/repair/two","attempt":1}', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d'),
('180', '2025-01-01 00:00:05.85486+00', 'engine', 'step.completed', 'step_execution', 'back', '{"status":"running"}', '{"status":"completed"}', '{"path":"back","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('181', '2025-01-01 00:00:05.860758+00', 'engine', 'step.started', 'step_execution', 'back', '{"status":"pending"}', '{"status":"running"}', '{"path":"back#2","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('182', '2025-01-01 00:00:05.86935+00', 'engine', 'step.completed', 'step_execution', 'back', '{"status":"running"}', '{"status":"completed"}', '{"path":"back#2","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('183', '2025-01-01 00:00:05.869526+00', 'engine', 'step.started', 'step_execution', 'call', '{"status":"pending"}', '{"status":"running"}', '{"path":"call","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4'),
('184', '2025-01-01 00:00:05.869697+00', 'engine', 'step.started', 'step_execution', 'one', '{"status":"pending"}', '{"status":"running"}', '{"path":"call/one","attempt":1}', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4');

insert into mantle.credentials (name, type, key_id, ciphertext, created_at) overriding system value values
('store', 'generic', 'c67e6087ec11', 'bM1x0eaUyV9VWGFzW/sIxhMGv3Xybb0t2GvjYAjbzTUi5jL1ZghxWWgnUWcXdHUN3EE=', '2025-01-01 00:00:02.12342+00');

insert into mantle.flyway_schema_history (installed_rank, version, description, type, script, checksum, installed_by, installed_on, execution_time, success) overriding system value values
('0', NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"mantle"', NULL, 'mantle', '2026-12-24 16:53:57.080059', '0', 'true'),
('1', '1', 'create tables', 'SQL', 'V1__create_tables.sql', '-778039889', 'mantle', '2026-12-24 16:53:57.080059', '56', 'true');

insert into mantle.journal_entries (execution_id, at, "position", attempt, path, kind, key, error, data) overriding system value values
('01a2a8f9-4e4a-7085-b088-cbf509afaded', '2025-01-01 00:00:02.378194+00', '0', '1', 'copy', 'started', NULL, NULL, '{}'),
('01a2a8f9-4e4a-7085-b088-cbf509afaded', '2025-01-01 00:00:02.407423+00', '1', '1', 'copy', 'completed', NULL, NULL, E'{"value":{"z":12345678901234567,"a":1.0,"text":"é\\u0000"}}'),
('01a2a8f9-4e4a-7085-b088-cbf509afaded', '2025-01-01 00:00:02.413455+00', '2', '0', 'skipped', 'skipped', NULL, NULL, '{}'),
('01a2a8f9-4e4a-7085-b088-cbf509afaded', '2025-01-01 00:00:02.414121+00', '3', '1', 'ignored', 'started', NULL, NULL, '{"label":"finished/2","fail":true,"hold":false}'),
('01a2a8f9-4ec0-774a-8cc3-165a387bdbe6', '2025-01-01 00:00:02.398412+00', '0', '1', 'work', 'started', NULL, NULL, '{"label":"orders/1","fail":false,"hold":false}'),
('01a2a8f9-4e4a-7085-b088-cbf509afaded', '2025-01-01 00:00:02.456971+00', '4', '1', 'ignored', 'failed', NULL, 'shop/work: out of stock', '{"left":0}'),
('01a2a8f9-4ec0-774a-8cc3-165a387bdbe6', '2025-01-01 00:00:02.467376+00', '1', '0', 'work', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-4ec0-774a-8cc3-165a387bdbe6', '2025-01-01 00:00:02.476705+00', '2', '1', 'work', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-4fd3-7766-bef8-b02e293381f9', '2025-01-01 00:00:02.602167+00', '0', '1', 'work', 'started', NULL, NULL, '{"label":"scheduled/2024-12-31T09:00:00Z","fail":false,"hold":false}'),
('01a2a8f9-4fd3-7766-bef8-b02e293381f9', '2025-01-01 00:00:02.621087+00', '1', '0', 'work', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-4fd3-7766-bef8-b02e293381f9', '2025-01-01 00:00:02.639521+00', '2', '1', 'work', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.793203+00', '0', '1', 'first', 'started', NULL, NULL, '{"label":"failed/first","fail":false,"hold":false}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.812976+00', '1', '0', 'first', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.816591+00', '2', '1', 'first', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.817011+00', '3', '1', 'each', 'started', NULL, NULL, '{}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.818518+00', '4', '0', 'each', 'decision', 'rounds', NULL, '{"limit":10000,"items":["a","b","c"]}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.819032+00', '5', '1', 'each[0]', 'started', NULL, NULL, '{"label":"failed/a","fail":false,"hold":false}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.831164+00', '6', '0', 'each[0]', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.843207+00', '7', '1', 'each[0]', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.844343+00', '8', '1', 'each[1]', 'started', NULL, NULL, '{"label":"failed/b","fail":true,"hold":false}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.85702+00', '9', '1', 'each[1]', 'failed', NULL, 'shop/work: out of stock', '{"left":0}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.857669+00', '10', '1', 'each', 'failed', NULL, 'round 1: shop/work: out of stock', '{"count":2,"results":[{"checkpoint":"first","by":"first"},null],"errors":[{"index":1,"error":"shop/work: out of stock"}]}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.857897+00', '11', '0', '', 'decision', 'outcome', NULL, E'{"status":"failed","outputs":{},"error":"step \\"each\\": round 1: shop/work: out of stock","actor":"engine","at":"2025-01-01T00:00:03.857720Z"}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.85801+00', '12', '1', 'on_failure/alert', 'started', NULL, NULL, '{"label":"failed/alert","fail":false,"hold":false}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.870909+00', '13', '0', 'on_failure/alert', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', '2025-01-01 00:00:03.874778+00', '14', '1', 'on_failure/alert', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-54fe-7586-812c-9e52a20eea1e', '2025-01-01 00:00:03.916307+00', '0', '1', 'call', 'started', NULL, NULL, '{"workflow":"failed","inputs":{"name":"failed-child"}}'),
('01a2a8f9-54fe-7586-812c-9e52a20eea1e', '2025-01-01 00:00:03.917313+00', '1', '0', 'call', 'decision', 'child:1', NULL, '{"id":"01a2a8f9-5505-71a6-8ec0-4d4f78f0c335"}'),
('01a2a8f9-54fe-7586-812c-9e52a20eea1e', '2025-01-01 00:00:03.937091+00', '2', '1', 'call', 'waiting', 'child:01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', NULL, '{"for":"workflow failed (execution 01a2a8f9-5505-71a6-8ec0-4d4f78f0c335)","signal":"child:01a2a8f9-5505-71a6-8ec0-4d4f78f0c335","until":null}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.938506+00', '0', '1', 'first', 'started', NULL, NULL, '{"label":"failed-child/first","fail":false,"hold":false}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.976026+00', '1', '0', 'first', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.983589+00', '2', '1', 'first', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.983626+00', '3', '1', 'each', 'started', NULL, NULL, '{}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.98369+00', '4', '0', 'each', 'decision', 'rounds', NULL, '{"limit":10000,"items":["a","b","c"]}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.984527+00', '5', '1', 'each[0]', 'started', NULL, NULL, '{"label":"failed-child/a","fail":false,"hold":false}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.993608+00', '6', '0', 'each[0]', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.995955+00', '7', '1', 'each[0]', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:03.996012+00', '8', '1', 'each[1]', 'started', NULL, NULL, '{"label":"failed-child/b","fail":true,"hold":false}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:04.005144+00', '9', '1', 'each[1]', 'failed', NULL, 'shop/work: out of stock', '{"left":0}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:04.005312+00', '10', '1', 'each', 'failed', NULL, 'round 1: shop/work: out of stock', '{"count":2,"results":[{"checkpoint":"first","by":"first"},null],"errors":[{"index":1,"error":"shop/work: out of stock"}]}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:04.005452+00', '11', '0', '', 'decision', 'outcome', NULL, E'{"status":"failed","outputs":{},"error":"step \\"each\\": round 1: shop/work: out of stock","actor":"engine","at":"2025-01-01T00:00:04.005353Z"}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:04.005498+00', '12', '1', 'on_failure/alert', 'started', NULL, NULL, '{"label":"failed-child/alert","fail":false,"hold":false}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:04.01058+00', '13', '0', 'on_failure/alert', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:04.020667+00', '14', '1', 'on_failure/alert', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-54fe-7586-812c-9e52a20eea1e', '2025-01-01 00:00:04.054691+00', '3', '1', 'call', 'failed', NULL, 'workflow/run: workflow "failed" failed: step "each": round 1: shop/work: out of stock', '{"execution_id":"01a2a8f9-5505-71a6-8ec0-4d4f78f0c335","status":"failed","outputs":{},"steps":{"first":{"output":{"checkpoint":"first","by":"first"},"error":null},"each":{"output":{"count":2,"results":[{"checkpoint":"first","by":"first"},null],"errors":[{"index":1,"error":"shop/work: out of stock"}]},"error":"round 1: shop/work: out of stock"},"alert":{"output":{"checkpoint":"first","by":"first"},"error":null}}}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.081004+00', '0', '1', 'first', 'started', NULL, NULL, '{"label":"cancelled/first","fail":false,"hold":false}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.092304+00', '1', '0', 'first', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.096612+00', '2', '1', 'first', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.096668+00', '3', '1', 'rest', 'started', NULL, NULL, '{"duration":"30d"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.101278+00', '4', '0', 'rest', 'decision', 'sleep:1', NULL, '{"until":"2025-01-31T00:00:04.096668Z"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.101492+00', '5', '1', 'rest', 'waiting', NULL, NULL, '{"for":"the end of its sleep at 2025-01-31T00:00:04Z","signal":null,"until":"2025-01-31T00:00:04.096668Z"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.145231+00', '6', '1', 'rest', 'cancelled', NULL, NULL, '{}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.14529+00', '7', '0', '', 'decision', 'outcome', NULL, '{"status":"cancelled","outputs":{},"error":null,"actor":"host","at":"2025-01-01T00:00:04.144440Z"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.145314+00', '8', '1', 'on_cancel/undo', 'started', NULL, NULL, '{"label":"cancelled/undo","fail":false,"hold":false}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.151847+00', '9', '0', 'on_cancel/undo', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.158281+00', '10', '1', 'on_cancel/undo', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.158341+00', '11', '1', 'on_cancel/tell', 'started', NULL, NULL, '{"label":"cancelled/tell","hold":false,"fail":false}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.168555+00', '12', '0', 'on_cancel/tell', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', '2025-01-01 00:00:04.174387+00', '13', '1', 'on_cancel/tell', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '2025-01-01 00:00:04.202191+00', '0', '1', 'each', 'started', NULL, NULL, '{}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '2025-01-01 00:00:04.202562+00', '1', '0', 'each', 'decision', 'rounds', NULL, '{"limit":100,"items":[]}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '2025-01-01 00:00:04.203013+00', '2', '1', 'each[0]/work', 'started', NULL, NULL, '{"label":"sleeping/0","fail":false,"hold":false}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '2025-01-01 00:00:04.206136+00', '3', '0', 'each[0]/work', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5691-74e7-a89c-69ad2ac93084', '2025-01-01 00:00:04.316431+00', '0', '1', 'flaky', 'started', NULL, NULL, '{"label":"retrying/flaky","fail":true,"hold":false}'),
('01a2a8f9-56bb-711c-8373-c53e7b349e71', '2025-01-01 00:00:04.364944+00', '0', '1', 'call', 'started', NULL, NULL, '{"workflow":"approving","inputs":{}}'),
('01a2a8f9-56bb-711c-8373-c53e7b349e71', '2025-01-01 00:00:04.369271+00', '1', '0', 'call', 'decision', 'child:1', NULL, '{"id":"01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0"}'),
('01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', '2025-01-01 00:00:04.388792+00', '0', '1', 'first', 'started', NULL, NULL, '{"label":"approving/first","fail":false,"hold":false}'),
('01a2a8f9-5ae6-76f8-9904-4788cafbe768', '2025-01-01 00:00:05.436698+00', '0', '1', 'first', 'started', NULL, NULL, '{"label":"asleep/first","fail":false,"hold":false}'),
('01a2a8f9-5ae6-76f8-9904-4788cafbe768', '2025-01-01 00:00:05.440969+00', '1', '0', 'first', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.559576+00', '0', '1', 'first', 'started', NULL, NULL, '{"label":"cancelling/first","fail":false,"hold":false}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.563158+00', '1', '0', 'first', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', '2025-01-01 00:00:05.660406+00', '0', '1', 'each', 'started', NULL, NULL, '{}'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', '2025-01-01 00:00:05.660464+00', '1', '0', 'each', 'decision', 'rounds', NULL, '{"limit":10000,"items":["a","b","c"]}'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', '2025-01-01 00:00:05.660546+00', '2', '1', 'each[0]', 'started', NULL, NULL, '{"label":"looping/a","hold":false,"fail":false}'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', '2025-01-01 00:00:05.67256+00', '3', '0', 'each[0]', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', '2025-01-01 00:00:05.684716+00', '4', '1', 'each[0]', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', '2025-01-01 00:00:05.684804+00', '5', '1', 'each[1]', 'started', NULL, NULL, '{"label":"looping/b","hold":true,"fail":false}'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', '2025-01-01 00:00:05.692982+00', '6', '0', 'each[1]', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.740579+00', '9', '1', 'race/fast', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.748407+00', '10', '1', 'race/slow', 'cancelled', NULL, NULL, '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.748919+00', '11', '1', 'race', 'completed', NULL, NULL, '{"winner":"fast"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.748999+00', '12', '1', 'outer', 'started', NULL, NULL, '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.787028+00', '13', '0', 'outer', 'decision', 'rounds', NULL, '{"limit":100,"items":[]}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.788386+00', '14', '1', 'outer[0]/inner', 'started', NULL, NULL, '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.788426+00', '15', '0', 'outer[0]/inner', 'decision', 'rounds', NULL, '{"limit":10000,"items":["x","y"]}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.788484+00', '16', '1', 'outer[0]/inner[0]', 'started', NULL, NULL, '{"label":"draft/x","fail":false,"hold":false}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.800957+00', '17', '0', 'outer[0]/inner[0]', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '2025-01-01 00:00:05.795982+00', '7', '0', 'all/again', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.877903+00', '38', '1', 'call/one', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.877951+00', '39', '0', 'call/two', 'decision', 'entered', NULL, '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.877974+00', '40', '1', 'call/two:pre/before', 'started', NULL, NULL, '{"label":"draft/before","fail":false,"hold":false}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.879913+00', '41', '0', 'call/two:pre/before', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.882721+00', '42', '1', 'call/two:pre/before', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.882763+00', '43', '1', 'call/two', 'started', NULL, NULL, '{"label":"draft/two","hold":true,"fail":false}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.888888+00', '44', '0', 'call/two', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '2025-01-01 00:00:04.216489+00', '4', '1', 'each[0]/work', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '2025-01-01 00:00:04.217121+00', '5', '1', 'each[0]/rest', 'started', NULL, NULL, '{"duration":"1h"}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '2025-01-01 00:00:04.220466+00', '6', '0', 'each[0]/rest', 'decision', 'sleep:1', NULL, '{"until":"2025-01-01T01:00:04.217121Z"}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '2025-01-01 00:00:04.22059+00', '7', '1', 'each[0]/rest', 'waiting', NULL, NULL, '{"for":"the end of its sleep at 2025-01-01T01:00:04Z","signal":null,"until":"2025-01-01T01:00:04.217121Z"}'),
('01a2a8f9-5663-72ce-be54-3beca1257df3', '2025-01-01 00:00:04.284133+00', '0', '1', 'rest', 'started', NULL, NULL, '{"duration":"30d"}'),
('01a2a8f9-5663-72ce-be54-3beca1257df3', '2025-01-01 00:00:04.284348+00', '1', '0', 'rest', 'decision', 'sleep:1', NULL, '{"until":"2025-01-31T00:00:04.284133Z"}'),
('01a2a8f9-5663-72ce-be54-3beca1257df3', '2025-01-01 00:00:04.284483+00', '2', '1', 'rest', 'waiting', NULL, NULL, '{"for":"the end of its sleep at 2025-01-31T00:00:04Z","signal":null,"until":"2025-01-31T00:00:04.284133Z"}'),
('01a2a8f9-5691-74e7-a89c-69ad2ac93084', '2025-01-01 00:00:04.325205+00', '1', '1', 'flaky', 'retrying', NULL, 'shop/work: out of stock', '{"due":"2025-01-01T01:00:04.325138Z"}'),
('01a2a8f9-56bb-711c-8373-c53e7b349e71', '2025-01-01 00:00:04.389383+00', '2', '1', 'call', 'waiting', 'child:01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', NULL, '{"for":"workflow approving (execution 01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0)","signal":"child:01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0","until":null}'),
('01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', '2025-01-01 00:00:04.389929+00', '1', '0', 'first', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', '2025-01-01 00:00:04.406071+00', '2', '1', 'first', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', '2025-01-01 00:00:04.406192+00', '3', '1', 'ask', 'started', NULL, NULL, '{"message":"Go on"}'),
('01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', '2025-01-01 00:00:04.406426+00', '4', '1', 'ask', 'waiting', 'approval:ask@1', NULL, '{"for":"approval: Go on","signal":"approval:ask@1","until":null}'),
('01a2a8f9-5ae6-76f8-9904-4788cafbe768', '2025-01-01 00:00:05.444488+00', '2', '1', 'first', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5ae6-76f8-9904-4788cafbe768', '2025-01-01 00:00:05.444526+00', '3', '1', 'rest', 'started', NULL, NULL, '{"duration":"30d"}'),
('01a2a8f9-5ae6-76f8-9904-4788cafbe768', '2025-01-01 00:00:05.444712+00', '4', '0', 'rest', 'decision', 'sleep:1', NULL, '{"until":"2025-01-31T00:00:05.444526Z"}'),
('01a2a8f9-5ae6-76f8-9904-4788cafbe768', '2025-01-01 00:00:05.444998+00', '5', '1', 'rest', 'waiting', NULL, NULL, '{"for":"the end of its sleep at 2025-01-31T00:00:05Z","signal":null,"until":"2025-01-31T00:00:05.444526Z"}'),
('01a2a8f9-5b11-7478-b7f6-b608fac5cbef', '2025-01-01 00:00:05.486798+00', '0', '1', 'rest', 'started', NULL, NULL, '{"duration":"1h"}'),
('01a2a8f9-5b11-7478-b7f6-b608fac5cbef', '2025-01-01 00:00:05.487019+00', '1', '0', 'rest', 'decision', 'sleep:1', NULL, '{"until":"2025-01-01T01:00:05.486798Z"}'),
('01a2a8f9-5b11-7478-b7f6-b608fac5cbef', '2025-01-01 00:00:05.487157+00', '2', '1', 'rest', 'waiting', NULL, NULL, '{"for":"the end of its sleep at 2025-01-01T01:00:05Z","signal":null,"until":"2025-01-01T01:00:05.486798Z"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.572182+00', '2', '1', 'first', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.572232+00', '3', '1', 'rest', 'started', NULL, NULL, '{"duration":"30d"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.572693+00', '4', '0', 'rest', 'decision', 'sleep:1', NULL, '{"until":"2025-01-31T00:00:05.572232Z"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.572827+00', '5', '1', 'rest', 'waiting', NULL, NULL, '{"for":"the end of its sleep at 2025-01-31T00:00:05Z","signal":null,"until":"2025-01-31T00:00:05.572232Z"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.654246+00', '6', '1', 'rest', 'cancelled', NULL, NULL, '{}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.654302+00', '7', '0', '', 'decision', 'outcome', NULL, '{"status":"cancelled","outputs":{},"error":null,"actor":"host","at":"2025-01-01T00:00:05.653795Z"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.654339+00', '8', '1', 'on_cancel/undo', 'started', NULL, NULL, '{"label":"cancelling/undo","fail":false,"hold":false}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.661127+00', '9', '0', 'on_cancel/undo', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.674308+00', '10', '1', 'on_cancel/undo', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.674364+00', '11', '1', 'on_cancel/tell', 'started', NULL, NULL, '{"label":"cancelling/tell","hold":true,"fail":false}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '2025-01-01 00:00:05.679374+00', '12', '0', 'on_cancel/tell', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.704872+00', '0', '1', 'on_start/opening', 'started', NULL, NULL, '{"label":"draft/opening","fail":false,"hold":false}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.711011+00', '1', '0', 'on_start/opening', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.720702+00', '2', '1', 'on_start/opening', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.720756+00', '3', '1', 'race', 'started', NULL, NULL, '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.722463+00', '4', '1', 'race/slow', 'started', NULL, NULL, '{"duration":"30d"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.72274+00', '5', '0', 'race/slow', 'decision', 'sleep:1', NULL, '{"until":"2025-01-31T00:00:05.722463Z"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.722873+00', '6', '1', 'race/slow', 'waiting', NULL, NULL, '{"for":"the end of its sleep at 2025-01-31T00:00:05Z","signal":null,"until":"2025-01-31T00:00:05.722463Z"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.724439+00', '7', '1', 'race/fast', 'started', NULL, NULL, '{"label":"draft/fast","fail":false,"hold":false}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.736924+00', '8', '0', 'race/fast', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '2025-01-01 00:00:05.741266+00', '0', '1', 'all', 'started', NULL, NULL, '{}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '2025-01-01 00:00:05.741307+00', '1', '1', 'all/done', 'started', NULL, NULL, '{"label":"interrupted/done","fail":false,"hold":false}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '2025-01-01 00:00:05.749536+00', '2', '0', 'all/done', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '2025-01-01 00:00:05.758989+00', '3', '1', 'all/done', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '2025-01-01 00:00:05.76877+00', '4', '1', 'all/once', 'started', NULL, NULL, '{"label":"interrupted/once","hold":true,"fail":false}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '2025-01-01 00:00:05.770981+00', '5', '1', 'all/again', 'started', NULL, NULL, '{"label":"interrupted/again","hold":true,"fail":false}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '2025-01-01 00:00:05.783927+00', '6', '0', 'all/once', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.787721+00', '0', '1', 'stop', 'started', NULL, NULL, '{"status":"failed","message":"given up"}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.792191+00', '1', '0', '', 'decision', 'ended-early', NULL, '{"by":"stop","error":"given up"}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.792243+00', '2', '1', 'stop', 'completed', NULL, NULL, '{"status":"failed","message":"given up"}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.795355+00', '3', '0', '', 'decision', 'outcome', NULL, '{"status":"failed","outputs":{},"error":"given up","actor":"engine","at":"2025-01-01T00:00:05.795258Z"}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.795408+00', '4', '1', 'on_failure/repair', 'started', NULL, NULL, '{}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.801666+00', '5', '0', 'on_failure/repair', 'decision', 'parameters', NULL, '{"name":"in-hook","hour":0}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.801779+00', '6', '1', 'on_failure/repair/one', 'started', NULL, NULL, '{"label":"in-hook/one","fail":false,"hold":false}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.807065+00', '18', '1', 'outer[0]/inner[0]', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.807167+00', '19', '1', 'outer[0]/inner[1]', 'started', NULL, NULL, '{"label":"draft/y","fail":false,"hold":false}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.820994+00', '7', '0', 'on_failure/repair/one', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.824999+00', '20', '0', 'outer[0]/inner[1]', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.829259+00', '8', '1', 'on_failure/repair/one', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.829635+00', '9', '0', 'on_failure/repair/two', 'decision', 'entered', NULL, '{}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.829683+00', '10', '1', 'on_failure/repair/two:pre/before', 'started', NULL, NULL, '{"label":"in-hook/before","fail":false,"hold":false}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.837337+00', '11', '0', 'on_failure/repair/two:pre/before', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.839849+00', '21', '1', 'outer[0]/inner[1]', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.839945+00', '22', '1', 'outer[0]/inner', 'completed', NULL, NULL, '{"count":2,"results":[{"checkpoint":"first","by":"first"},{"checkpoint":"first","by":"first"}]}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.840348+00', '23', '0', 'outer[0]', 'decision', 'end', NULL, '{"status":"completed","output":{},"error":null}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.84101+00', '24', '0', 'outer[1]/inner', 'skipped', NULL, NULL, '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.841025+00', '25', '0', 'outer[1]', 'decision', 'end', NULL, '{"status":"completed","output":{},"error":null}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.841132+00', '26', '0', 'outer', 'decision', 'break', NULL, '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.841169+00', '27', '1', 'outer', 'completed', NULL, NULL, '{"count":2,"results":[{"inner":{"status":"completed","output":{"count":2,"results":[{"checkpoint":"first","by":"first"},{"checkpoint":"first","by":"first"}]},"error":null}},{"inner":{"status":"skipped","output":{},"error":null}}]}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.841191+00', '28', '1', 'back', 'started', NULL, NULL, '{}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.854162+00', '12', '1', 'on_failure/repair/two:pre/before', 'completed', NULL, NULL, '{"checkpoint":"first","by":"first"}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.854542+00', '13', '1', 'on_failure/repair/two', 'started', NULL, NULL, '{"label":"in-hook/two","hold":true,"fail":false}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.85486+00', '29', '1', 'back', 'completed', NULL, NULL, '{"count":1}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.855646+00', '30', '0', 'back', 'decision', 'jump', NULL, '{"to":"back"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.860758+00', '31', '1', 'back#2', 'started', NULL, NULL, '{}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '2025-01-01 00:00:05.869225+00', '14', '0', 'on_failure/repair/two', 'decision', 'checkpoint:part', NULL, '{"by":"first"}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.86935+00', '32', '1', 'back#2', 'completed', NULL, NULL, '{"count":2}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.869508+00', '33', '0', 'back#2', 'decision', 'jump', NULL, '{"to":null}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.869526+00', '34', '1', 'call', 'started', NULL, NULL, '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.869668+00', '35', '0', 'call', 'decision', 'parameters', NULL, '{"name":"draft","hour":0}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.869697+00', '36', '1', 'call/one', 'started', NULL, NULL, '{"label":"draft/one","fail":false,"hold":false}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '2025-01-01 00:00:05.875223+00', '37', '0', 'call/one', 'decision', 'checkpoint:part', NULL, '{"by":"first"}');

insert into mantle.signals (execution_id, key, sent_at, acknowledged, actor, data) overriding system value values
('01a2a8f9-54fe-7586-812c-9e52a20eea1e', 'child:01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', '2025-01-01 00:00:04.020749+00', 'true', 'engine', '{}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', 'cancel', '2025-01-01 00:00:04.123967+00', 'true', 'host', '{}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', 'cancel', '2025-01-01 00:00:05.615311+00', 'true', 'host', '{}');

insert into mantle.trigger_events (id, trigger_id, workflow, type, status, error, execution_id, received_at, flood, count, payload, inputs) overriding system value values
('01a2a8f9-4e4b-7104-b2dd-94bf674c7432', 'finished.push', 'finished', 'push', 'fired', NULL, '01a2a8f9-4e4a-7085-b088-cbf509afaded', '2025-01-01 00:00:02.192905+00', NULL, '1', E'{"value":{"z":12345678901234567,"a":1.0,"text":"é\\u0000"}}', E'{"value":{"z":12345678901234567,"a":1.0,"text":"é\\u0000"}}'),
('01a2a8f9-4ece-7109-bb4e-7b73a1e48425', 'orders.order_placed', 'orders', 'order_placed', 'fired', NULL, '01a2a8f9-4ec0-774a-8cc3-165a387bdbe6', '2025-01-01 00:00:02.311972+00', NULL, '1', '{"number":1}', '{"number":1}'),
('01a2a8f9-4ee7-767d-ba4e-a46d25d4800c', 'finished.push', 'finished', 'push', 'duplicate', NULL, '01a2a8f9-4e4a-7085-b088-cbf509afaded', '2025-01-01 00:00:02.350708+00', NULL, '1', E'{"value":{"z":12345678901234567,"a":1.0,"text":"é\\u0000"}}', '{}'),
('01a2a8f9-4f16-71ca-a195-e1c66e8031af', 'orders.order_placed', 'orders', 'order_placed', 'deferred', NULL, '01a2a8f9-4f15-70ef-acb4-387be23d793c', '2025-01-01 00:00:02.397675+00', NULL, '1', '{"number":2}', '{"number":2}'),
('01a2a8f9-4fd4-764a-9038-dbe78db267ef', 'scheduled.cron', 'scheduled', 'cron', 'fired', NULL, '01a2a8f9-4fd3-7766-bef8-b02e293381f9', '2025-01-01 00:00:02.587588+00', NULL, '1', '{"scheduled_at":"2024-12-31T09:00:00Z"}', '{}');

insert into mantle.trigger_keys (trigger_id, digest, execution_id, lasting, claimed_at) overriding system value values
('finished.push', 'cb6f2b7c0e6f731d05382d4650a9434c725e73c376dd2357a931f39c9fd4f4c7', '01a2a8f9-4e4a-7085-b088-cbf509afaded', 'false', '2025-01-01 00:00:02.192905+00'),
('scheduled.cron', '047505e6a72f229c2cbfe6f5e2e2756f82a0aa558d06fef9d5056aa91877ac27', '01a2a8f9-4fd3-7766-bef8-b02e293381f9', 'false', '2025-01-01 00:00:02.587588+00');

insert into mantle.trigger_rates (bucket, times) overriding system value values
('finished.push', '[1735689602273123]'),
('orders.order_placed', '[1735693202366866]');

insert into mantle.triggers (id, workflow, version, "position", type, name, options, address, hears, paused, active_since, cursor, due_at, epoch, lease_until, failures, poll_error) overriding system value values
('finished.push', 'finished', '1', '0', 'push', NULL, '{}', NULL, NULL, 'false', '2025-01-01 00:00:02.01452+00', '{}', '2025-01-01 00:00:02.01452+00', '1', NULL, '0', NULL),
('follower.run_completed', 'follower', '1', '0', 'run_completed', NULL, '{"status":"success","workflow":"sleeping"}', NULL, '{"sleeping completed"}', 'false', '2025-01-01 00:00:02.01452+00', '{}', '2025-01-01 00:00:02.01452+00', '2', NULL, '0', NULL),
('follower.webhook', 'follower', '1', '1', 'webhook', NULL, '{"path":"/hooks/follower"}', '/hooks/follower', NULL, 'false', '2025-01-01 00:00:02.01452+00', '{}', '2025-01-01 00:00:02.01452+00', '3', NULL, '0', NULL),
('scheduled.cron', 'scheduled', '1', '0', 'cron', NULL, '{"catch_up":"latest","schedule":"0 9 * * *","timezone":"UTC"}', NULL, NULL, 'false', '2025-01-01 00:00:02.01452+00', '{}', '2025-01-01 09:00:00+00', '7', NULL, '0', NULL),
('scheduled.paused', 'scheduled', '1', '1', 'cron', 'paused', '{"catch_up":"latest","schedule":"0 10 * * *","timezone":"UTC"}', NULL, NULL, 'true', '2025-01-01 00:00:02.01452+00', '{}', '2025-01-01 00:00:02.512868+00', '10', NULL, '0', NULL),
('orders.order_placed', 'orders', '1', '0', 'order_placed', NULL, '{}', NULL, NULL, 'false', '2025-01-01 00:00:02.01452+00', '{"seen":2}', '2025-01-01 01:00:02.526135+00', '9', NULL, '0', NULL);

insert into mantle.unfinished_executions (id, root_id, workflow, created_at, status, admission, not_before, max_parallel, actions, pinned_host, wake_at, owner, epoch, lease_until, journal_length, adoptions) overriding system value values
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', '01a2a8f9-5617-713b-9dca-bb67ac849ea7', 'sleeping', '2025-01-01 00:00:04.191171+00', 'waiting', 'admitted', NULL, NULL, '{shop/work,flow/sleep}', NULL, '2025-01-01 01:00:04.217121+00', NULL, '1', NULL, '8', '0'),
('01a2a8f9-4f15-70ef-acb4-387be23d793c', '01a2a8f9-4f15-70ef-acb4-387be23d793c', 'orders', '2025-01-01 00:00:02.397759+00', 'pending', 'deferred', '2025-01-01 01:00:02.366866+00', NULL, '{shop/work}', NULL, NULL, NULL, '1', NULL, '0', '0'),
('01a2a8f9-5663-72ce-be54-3beca1257df3', '01a2a8f9-5663-72ce-be54-3beca1257df3', 'overdue', '2025-01-01 00:00:04.26723+00', 'waiting', 'admitted', NULL, NULL, '{flow/sleep,shop/work}', NULL, '2025-01-01 01:00:04.26723+00', NULL, '1', NULL, '3', '0'),
('01a2a8f9-5691-74e7-a89c-69ad2ac93084', '01a2a8f9-5691-74e7-a89c-69ad2ac93084', 'retrying', '2025-01-01 00:00:04.313646+00', 'waiting', 'admitted', NULL, NULL, '{shop/work}', NULL, '2025-01-01 01:00:04.325138+00', NULL, '1', NULL, '2', '0'),
('01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', '01a2a8f9-56bb-711c-8373-c53e7b349e71', 'approving', '2025-01-01 00:00:04.381441+00', 'waiting', 'admitted', NULL, NULL, '{shop/work,flow/approval}', NULL, NULL, NULL, '1', NULL, '5', '0'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', '01a2a8f9-5c0b-7072-98ba-453c2a44403c', 'interrupted', '2025-01-01 00:00:05.72914+00', 'running', 'admitted', NULL, NULL, '{shop/work}', NULL, NULL, '8cdd9893-b3b0-4377-99b2-6f46cf65a6ae', '1', '2026-12-24 16:54:19.139546+00', '8', '0'),
('01a2a8f9-56bb-711c-8373-c53e7b349e71', '01a2a8f9-56bb-711c-8373-c53e7b349e71', 'parent', '2025-01-01 00:00:04.355043+00', 'waiting', 'admitted', NULL, NULL, '{workflow/run}', NULL, NULL, NULL, '1', NULL, '3', '0'),
('01a2a8f9-5ae6-76f8-9904-4788cafbe768', '01a2a8f9-5ae6-76f8-9904-4788cafbe768', 'cancelled', '2025-01-01 00:00:05.422531+00', 'waiting', 'admitted', NULL, NULL, '{shop/work,flow/sleep}', NULL, '2025-01-31 00:00:05.444526+00', NULL, '1', NULL, '6', '0'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', 'in-hook', '2025-01-01 00:00:05.754883+00', 'running', 'admitted', NULL, NULL, '{shop/work,flow/end}', NULL, NULL, '8cdd9893-b3b0-4377-99b2-6f46cf65a6ae', '1', '2026-12-24 16:54:19.198733+00', '15', '0'),
('01a2a8f9-5b11-7478-b7f6-b608fac5cbef', '01a2a8f9-5b11-7478-b7f6-b608fac5cbef', 'queued', '2025-01-01 00:00:05.465124+00', 'waiting', 'admitted', NULL, '1', '{flow/sleep,shop/work}', NULL, '2025-01-01 01:00:05.486798+00', NULL, '1', NULL, '3', '0'),
('01a2a8f9-5b3f-759f-98d5-db286483238f', '01a2a8f9-5b3f-759f-98d5-db286483238f', 'queued', '2025-01-01 00:00:05.511168+00', 'pending', 'queued', NULL, '1', '{flow/sleep,shop/work}', NULL, NULL, NULL, '1', NULL, '0', '0'),
('01a2a8f9-5b51-75bd-ac38-49eb09d55dd5', '01a2a8f9-5b51-75bd-ac38-49eb09d55dd5', 'queued', '2025-01-01 00:00:05.529402+00', 'pending', 'queued', NULL, '1', '{flow/sleep,shop/work}', NULL, NULL, NULL, '1', NULL, '0', '0'),
('01a2a8f9-5b60-77a1-9a9f-c58b4dff0ec1', '01a2a8f9-5b60-77a1-9a9f-c58b4dff0ec1', 'pending', '2025-01-01 00:00:05.543997+00', 'pending', 'admitted', NULL, NULL, '{shop/open}', NULL, NULL, NULL, '1', NULL, '0', '0'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', 'cancelled', '2025-01-01 00:00:05.553621+00', 'running', 'admitted', NULL, NULL, '{shop/work,flow/sleep}', NULL, NULL, '8cdd9893-b3b0-4377-99b2-6f46cf65a6ae', '2', '2026-12-24 16:54:19.009794+00', '13', '0'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', '01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', 'looping', '2025-01-01 00:00:05.627363+00', 'running', 'admitted', NULL, NULL, '{shop/work}', NULL, NULL, '8cdd9893-b3b0-4377-99b2-6f46cf65a6ae', '1', '2026-12-24 16:54:19.021705+00', '7', '0'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', 'draft', '2025-01-01 00:00:05.694979+00', 'running', 'admitted', NULL, NULL, '{flow/sleep,shop/work,shop/count}', NULL, NULL, '8cdd9893-b3b0-4377-99b2-6f46cf65a6ae', '1', '2026-12-24 16:54:19.218927+00', '45', '0');

insert into mantle.workflow_definitions (name, version, hash, content, files, applied_at) overriding system value values
('looping', '1', 'c415e9ce2d70803d6fff45d40cd77bbc472a8c4ef20195b01474ca00d6362a7b', 'name: looping
steps: [{name: old, action: data/set}]', '{}', '2025-01-01 00:00:01.604635+00'),
('approving', '1', '80b28dd4245caaa852d0d19cd059a8b11b80d108fdc7f71fe865cf8ccca6bf22', 'name: approving
sequential: true
steps:
  - {name: first, action: shop/work, params: {label: approving/first}}
  - {name: ask, action: flow/approval, params: {message: Go on}}
outputs: {comment: "{{ steps.ask.output.comment }}"}
', '{}', '2025-01-01 00:00:02.01452+00'),
('cancelled', '1', '0dd9fe485475e7f1dc4260aefc3eccc3ca9890bc93580d1e4d150ef25b7ab77f', 'name: cancelled
sequential: true
inputs: {name: {}, hold: {type: boolean, default: false}}
steps:
  - {name: first, action: shop/work, params: {label: "{{ inputs.name }}/first"}}
  - {name: rest, action: flow/sleep, params: {duration: 30d}}
hooks:
  on_cancel:
    - {name: undo, action: shop/work, params: {label: "{{ inputs.name }}/undo"}}
    - {name: tell, action: shop/work, params: {label: "{{ inputs.name }}/tell", hold: "{{ inputs.hold }}"}}
', '{}', '2025-01-01 00:00:02.01452+00'),
('failed-parent', '1', '76663840c291b512ce56a3d0b81231ac66f28c25d2524b4301b0432654b2350e', 'name: failed-parent
steps:
  - {name: call, action: workflow/run, params: {workflow: failed, inputs: {name: failed-child}}}
outputs: {by: "{{ steps.call.output.outputs.by }}"}
', '{}', '2025-01-01 00:00:02.01452+00'),
('failed', '1', 'ac1d69987d670b8fe013c11f97c277141e0f4a62b736c4d96a5fc14f3fc3d3f3', 'name: failed
sequential: true
inputs: {name: {}}
steps:
  - {name: first, action: shop/work, params: {label: "{{ inputs.name }}/first"}}
  - name: each
    for_each: [a, b, c]
    action: shop/work
    params: {label: "{{ inputs.name }}/{{ loop.item }}", fail: "{{ loop.item == ''b'' }}"}
hooks:
  on_failure: [{name: alert, action: shop/work, params: {label: "{{ inputs.name }}/alert"}}]
outputs: {by: "{{ [steps.first.output.by] + steps.each.output.results.map(r, r.by) }}"}
', '{}', '2025-01-01 00:00:02.01452+00'),
('finished', '1', 'e40b0fdffc9c1a50052f765838351f024fc325215d3c47a64c8f96c33c46defa', 'name: finished
inputs: {value: {type: object}}
triggers: [{type: push, rate_limit: 5/min}]
steps:
  - {name: copy, action: data/set, params: {value: "{{ inputs.value }}"}}
  - {name: skipped, action: shop/work, if: "false", params: {label: finished/skipped}}
  - {name: ignored, action: shop/work, continue_on_error: true, params: {label: "finished/{{ inputs.value.text.size() }}", fail: true}}
outputs: {value: "{{ steps.copy.output.value }}"}
', '{}', '2025-01-01 00:00:02.01452+00'),
('follower', '1', '555869b4c0340b3db873ba403dac7527614c19f434ff6a8a443c4f8336fef910', 'name: follower
triggers:
  - {type: run_completed, workflow: sleeping}
  - {type: webhook, path: /hooks/follower}
steps:
  - {name: work, action: shop/work, params: {label: "follower/{{ trigger.workflow }}"}}
', '{}', '2025-01-01 00:00:02.01452+00'),
('in-hook', '1', '1f820b9b7018e4eea6d0ea35deeeb07ee130e210eee7a497314d53afc88b24e9', 'name: in-hook
steps:
  - {name: stop, action: flow/end, params: {status: failed, message: given up}}
hooks:
  on_failure: [{name: repair, template: twice, with: {name: in-hook, hour: "{{ now().getHours() }}"}}]
', E'{"templates/twice.yaml":"parameters: {name: {}, hour: {type: integer}}\\nsteps:\\n  - {name: one, action: shop/work, params: {label: \\"{{ parameters.name }}/one\\"}}\\n  - name: two\\n    action: shop/work\\n    params: {label: \\"{{ parameters.name }}/two\\", hold: true}\\n    hooks: {pre: [{name: before, action: shop/work, params: {label: \\"{{ parameters.name }}/before\\"}}]}\\noutputs:\\n  hour: \\"{{ parameters.hour }}\\"\\n  by: \\"{{ [steps.one.output.by, steps.before.output.by, steps.two.output.by] }}\\"\\n"}', '2025-01-01 00:00:02.01452+00'),
('interrupted', '1', 'd84a306468e2a86c1edd4656cfde495c6a6c68b560055f8dd5b7715741fc018f', 'name: interrupted
steps:
  - name: all
    strategy: best_effort
    parallel:
      - {name: done, action: shop/work, params: {label: interrupted/done}}
      - {name: once, action: shop/work, depends_on: [done], on_interrupt: fail, params: {label: interrupted/once, hold: true}}
      - {name: again, action: shop/work, depends_on: [done], params: {label: interrupted/again, hold: true}}
outputs: {statuses: "{{ [steps.done.status, steps.once.status, steps.again.status] }}"}
', '{}', '2025-01-01 00:00:02.01452+00'),
('looping', '2', '31646a1ed508e43654902124ac44fe5c371111f6372f0e5e717c1c6e14172335', 'name: looping
steps:
  - name: each
    for_each: [a, b, c]
    action: shop/work
    params: {label: "looping/{{ loop.item }}", hold: "{{ loop.item == ''b'' }}"}
outputs:
  by: "{{ steps.each.output.results.map(r, r.by) }}"
  checkpoints: "{{ steps.each.output.results.map(r, r.checkpoint) }}"
', '{}', '2025-01-01 00:00:02.01452+00'),
('orders', '1', 'd8e4aa85869cfe9ec7fbd8607adc99ca789d16c898916e1f666ee58f13f03251', 'name: orders
description: The second order is deferred by the rate limit.
inputs: {number: {type: integer}}
triggers: [{type: order_placed, rate_limit: 1/h, on_limit: queue}]
steps:
  - {name: work, action: shop/work, params: {label: "orders/{{ inputs.number }}"}}
', '{}', '2025-01-01 00:00:02.01452+00'),
('overdue', '1', '22e0acb56233046b48ad112c5565f7a34aadffa70ff546cde6a90c7bc1e8fcb7', 'name: overdue
timeout: 1h
steps:
  - {name: rest, action: flow/sleep, params: {duration: 30d}}
hooks:
  on_failure: [{name: alert, action: shop/work, params: {label: overdue/alert}}]
', '{}', '2025-01-01 00:00:02.01452+00'),
('parent', '1', '85bc52446f294ab5c29f78bd076ea7d4724051fa71626148e86c919ba4a14e98', 'name: parent
steps:
  - {name: call, action: workflow/run, params: {workflow: approving}}
outputs: {comment: "{{ steps.call.output.outputs.comment }}"}
', '{}', '2025-01-01 00:00:02.01452+00'),
('pending', '1', '6159dc12e08b27dff109f8c810b9174350ceaf1e21e3f6788c550054fe533516', 'name: pending
description: Only the upgraded application has this action, so release 1 never claims the execution.
steps:
  - {name: open, action: shop/open, credential: store}
outputs: {word: "{{ steps.open.output.word }}"}
', '{}', '2025-01-01 00:00:02.01452+00'),
('queued', '1', '09734326ad2d9ee1588473dc0acf4cbd5ce7a0332c2921e6bbb789c6663ab610', 'name: queued
max_parallel_executions: 1
sequential: true
inputs: {place: {type: integer}}
steps:
  - {name: rest, action: flow/sleep, if: inputs.place == 1, params: {duration: 1h}}
  - {name: work, action: shop/work, params: {label: "queued/{{ inputs.place }}"}}
', '{}', '2025-01-01 00:00:02.01452+00'),
('retrying', '1', 'f46cec039f1d63f16f2b2cdd9bf85bc0e73ef34bfc886d47dc9311e6a13098a0', 'name: retrying
steps:
  - name: flaky
    action: shop/work
    retry: {max_attempts: 2, initial_delay: 1h, max_delay: 1h}
    params: {label: retrying/flaky, fail: true}
outputs: {by: "{{ steps.flaky.output.by }}"}
', '{}', '2025-01-01 00:00:02.01452+00'),
('scheduled', '1', '09e60a651e593059e999efaa8fd253dafae7e42154c378adf49f7b8e32b38049', 'name: scheduled
triggers:
  - {type: cron, schedule: "0 9 * * *"}
  - {type: cron, name: paused, schedule: "0 10 * * *"}
steps:
  - {name: work, action: shop/work, params: {label: "scheduled/{{ trigger.scheduled_at }}"}}
', '{}', '2025-01-01 00:00:02.01452+00'),
('sleeping', '1', '145ff5d8e18af972f78e5d6f810a54a86224df875a2ced1736fcd59f5bf81ab5', 'name: sleeping
steps:
  - name: each
    while: loop.index < 2
    steps:
      - {name: work, action: shop/work, params: {label: "sleeping/{{ loop.index }}"}}
      - {name: rest, action: flow/sleep, if: loop.index == 0, params: {duration: 1h}}
outputs: {by: "{{ steps.each.output.results.map(r, r.work.output.by) }}"}
', '{}', '2025-01-01 00:00:02.01452+00');

insert into mantle.workflow_executions (id, workflow, version, status, error, created_at, started_at, completed_at, root_id, parent_id, resumed_from, unsuccessful, idempotency_hash, trigger, origin, inputs, outputs) overriding system value values
('01a2a8f9-4e4a-7085-b088-cbf509afaded', 'finished', '1', 'completed', NULL, '2025-01-01 00:00:02.194062+00', '2025-01-01 00:00:02.194062+00', '2025-01-01 00:00:02.458164+00', '01a2a8f9-4e4a-7085-b088-cbf509afaded', NULL, NULL, NULL, NULL, E'{"type":"push","value":{"z":12345678901234567,"a":1.0,"text":"é\\u0000"}}', '{"callers":[],"key_seed":"01a2a8f9-4e4a-7085-b088-cbf509afaded","directory":"/srv/shop","attended_host":null,"draft":null}', E'{"value":{"z":12345678901234567,"a":1.0,"text":"é\\u0000"}}', E'{"value":{"z":12345678901234567,"a":1.0,"text":"é\\u0000"}}'),
('01a2a8f9-4ec0-774a-8cc3-165a387bdbe6', 'orders', '1', 'completed', NULL, '2025-01-01 00:00:02.312038+00', '2025-01-01 00:00:02.312038+00', '2025-01-01 00:00:02.476785+00', '01a2a8f9-4ec0-774a-8cc3-165a387bdbe6', NULL, NULL, NULL, NULL, '{"type":"order_placed","number":1}', '{"callers":[],"key_seed":"01a2a8f9-4ec0-774a-8cc3-165a387bdbe6","directory":"/srv/shop","attended_host":null,"draft":null}', '{"number":1}', '{}'),
('01a2a8f9-4f15-70ef-acb4-387be23d793c', 'orders', '1', 'pending', NULL, '2025-01-01 00:00:02.397759+00', NULL, NULL, '01a2a8f9-4f15-70ef-acb4-387be23d793c', NULL, NULL, NULL, NULL, '{"type":"order_placed","number":2}', '{"callers":[],"key_seed":"01a2a8f9-4f15-70ef-acb4-387be23d793c","directory":"/srv/shop","attended_host":null,"draft":null}', '{"number":2}', '{}'),
('01a2a8f9-4fd3-7766-bef8-b02e293381f9', 'scheduled', '1', 'completed', NULL, '2025-01-01 00:00:02.587651+00', '2025-01-01 00:00:02.587651+00', '2025-01-01 00:00:02.639639+00', '01a2a8f9-4fd3-7766-bef8-b02e293381f9', NULL, NULL, NULL, NULL, '{"type":"cron","scheduled_at":"2024-12-31T09:00:00Z"}', '{"callers":[],"key_seed":"01a2a8f9-4fd3-7766-bef8-b02e293381f9","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-5476-76c4-908d-8491f3b8fa01', 'failed', '1', 'failed', 'step "each": round 1: shop/work: out of stock', '2025-01-01 00:00:03.775015+00', '2025-01-01 00:00:03.775015+00', '2025-01-01 00:00:03.875171+00', '01a2a8f9-5476-76c4-908d-8491f3b8fa01', NULL, NULL, 'failed', NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5476-76c4-908d-8491f3b8fa01","directory":"/srv/shop","attended_host":null,"draft":null}', '{"name":"failed"}', '{}'),
('01a2a8f9-5505-71a6-8ec0-4d4f78f0c335', 'failed', '1', 'failed', 'step "each": round 1: shop/work: out of stock', '2025-01-01 00:00:03.933567+00', '2025-01-01 00:00:03.933567+00', '2025-01-01 00:00:04.020749+00', '01a2a8f9-54fe-7586-812c-9e52a20eea1e', '01a2a8f9-54fe-7586-812c-9e52a20eea1e', NULL, 'failed', NULL, '{"type":"workflow","workflow":"failed-parent","execution_id":"01a2a8f9-54fe-7586-812c-9e52a20eea1e"}', '{"callers":["failed-parent"],"key_seed":"814aee16-bc98-4597-b38d-065ae2e5b1c2","directory":"/srv/shop","attended_host":null,"draft":null}', '{"name":"failed-child"}', '{}'),
('01a2a8f9-54fe-7586-812c-9e52a20eea1e', 'failed-parent', '1', 'failed', 'step "call": workflow/run: workflow "failed" failed: step "each": round 1: shop/work: out of stock', '2025-01-01 00:00:03.909896+00', '2025-01-01 00:00:03.909896+00', '2025-01-01 00:00:04.054826+00', '01a2a8f9-54fe-7586-812c-9e52a20eea1e', NULL, NULL, 'failed', NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-54fe-7586-812c-9e52a20eea1e","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-5691-74e7-a89c-69ad2ac93084', 'retrying', '1', 'waiting', NULL, '2025-01-01 00:00:04.313646+00', '2025-01-01 00:00:04.313646+00', NULL, '01a2a8f9-5691-74e7-a89c-69ad2ac93084', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5691-74e7-a89c-69ad2ac93084","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-55a1-7194-860e-ed77adf5b4c0', 'cancelled', '1', 'cancelled', NULL, '2025-01-01 00:00:04.072877+00', '2025-01-01 00:00:04.072877+00', '2025-01-01 00:00:04.174416+00', '01a2a8f9-55a1-7194-860e-ed77adf5b4c0', NULL, NULL, 'cancelled', NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-55a1-7194-860e-ed77adf5b4c0","directory":"/srv/shop","attended_host":null,"draft":null}', '{"name":"cancelled","hold":false}', '{}'),
('01a2a8f9-5617-713b-9dca-bb67ac849ea7', 'sleeping', '1', 'waiting', NULL, '2025-01-01 00:00:04.191171+00', '2025-01-01 00:00:04.191171+00', NULL, '01a2a8f9-5617-713b-9dca-bb67ac849ea7', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5617-713b-9dca-bb67ac849ea7","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-5663-72ce-be54-3beca1257df3', 'overdue', '1', 'waiting', NULL, '2025-01-01 00:00:04.26723+00', '2025-01-01 00:00:04.26723+00', NULL, '01a2a8f9-5663-72ce-be54-3beca1257df3', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5663-72ce-be54-3beca1257df3","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-56c9-74ce-a61c-591b9ff8bbc0', 'approving', '1', 'waiting', NULL, '2025-01-01 00:00:04.381441+00', '2025-01-01 00:00:04.381441+00', NULL, '01a2a8f9-56bb-711c-8373-c53e7b349e71', '01a2a8f9-56bb-711c-8373-c53e7b349e71', NULL, NULL, NULL, '{"type":"workflow","workflow":"parent","execution_id":"01a2a8f9-56bb-711c-8373-c53e7b349e71"}', '{"callers":["parent"],"key_seed":"76c59c78-0059-4a79-846b-d38d5f62215a","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-56bb-711c-8373-c53e7b349e71', 'parent', '1', 'waiting', NULL, '2025-01-01 00:00:04.355043+00', '2025-01-01 00:00:04.355043+00', NULL, '01a2a8f9-56bb-711c-8373-c53e7b349e71', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-56bb-711c-8373-c53e7b349e71","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-5ae6-76f8-9904-4788cafbe768', 'cancelled', '1', 'waiting', NULL, '2025-01-01 00:00:05.422531+00', '2025-01-01 00:00:05.422531+00', NULL, '01a2a8f9-5ae6-76f8-9904-4788cafbe768', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5ae6-76f8-9904-4788cafbe768","directory":"/srv/shop","attended_host":null,"draft":null}', '{"name":"asleep","hold":false}', '{}'),
('01a2a8f9-5b11-7478-b7f6-b608fac5cbef', 'queued', '1', 'waiting', NULL, '2025-01-01 00:00:05.465124+00', '2025-01-01 00:00:05.465124+00', NULL, '01a2a8f9-5b11-7478-b7f6-b608fac5cbef', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5b11-7478-b7f6-b608fac5cbef","directory":"/srv/shop","attended_host":null,"draft":null}', '{"place":1}', '{}'),
('01a2a8f9-5b3f-759f-98d5-db286483238f', 'queued', '1', 'pending', NULL, '2025-01-01 00:00:05.511168+00', NULL, NULL, '01a2a8f9-5b3f-759f-98d5-db286483238f', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5b3f-759f-98d5-db286483238f","directory":"/srv/shop","attended_host":null,"draft":null}', '{"place":2}', '{}'),
('01a2a8f9-5b51-75bd-ac38-49eb09d55dd5', 'queued', '1', 'pending', NULL, '2025-01-01 00:00:05.529402+00', NULL, NULL, '01a2a8f9-5b51-75bd-ac38-49eb09d55dd5', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5b51-75bd-ac38-49eb09d55dd5","directory":"/srv/shop","attended_host":null,"draft":null}', '{"place":3}', '{}'),
('01a2a8f9-5b60-77a1-9a9f-c58b4dff0ec1', 'pending', '1', 'pending', NULL, '2025-01-01 00:00:05.543997+00', NULL, NULL, '01a2a8f9-5b60-77a1-9a9f-c58b4dff0ec1', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5b60-77a1-9a9f-c58b4dff0ec1","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', 'cancelled', '1', 'running', NULL, '2025-01-01 00:00:05.553621+00', '2025-01-01 00:00:05.553621+00', NULL, '01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5b69-71a2-b38d-59a8bc0dd39c","directory":"/srv/shop","attended_host":null,"draft":null}', '{"name":"cancelling","hold":true}', '{}'),
('01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', 'looping', '2', 'running', NULL, '2025-01-01 00:00:05.627363+00', '2025-01-01 00:00:05.627363+00', NULL, '01a2a8f9-5bb3-7115-a50c-a989ba2f98ed', NULL, NULL, NULL, '2c3c708f21e6d5106ab872c6661f350be6468abe5d608b8e36970f44f734c974', '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5bb3-7115-a50c-a989ba2f98ed","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', 'draft', NULL, 'running', NULL, '2025-01-01 00:00:05.694979+00', '2025-01-01 00:00:05.694979+00', NULL, '01a2a8f9-5bf7-7459-8b05-fca272a2e4c4', NULL, NULL, NULL, NULL, '{"type":"manual"}', E'{"callers":[],"key_seed":"01a2a8f9-5bf7-7459-8b05-fca272a2e4c4","directory":"/srv/shop","attended_host":null,"draft":{"content":"name: draft\\ndescription: Runs from its file, and is never applied.\\nsequential: true\\nhooks: {on_start: [{name: opening, action: shop/work, params: {label: draft/opening}}]}\\nsteps:\\n  - name: race\\n    strategy: any_succeed\\n    parallel:\\n      - {name: slow, action: flow/sleep, params: {duration: 30d}}\\n      - {name: fast, action: shop/work, params: {label: draft/fast}}\\n  - name: outer\\n    while: loop.index < 5\\n    break_when: loop.index == 1\\n    steps:\\n      - {name: inner, for_each: [x, y], if: loop.index == 0, action: shop/work, params: {label: \\"draft/{{ loop.item }}\\"}}\\n  - name: back\\n    action: shop/count\\n    transitions: [{when: steps.back.output.count < 2, goto: back}]\\n  - {name: call, template: twice, with: {name: draft, hour: \\"{{ now().getHours() }}\\"}}\\noutputs:\\n  by: \\"{{ [steps.opening.output.by, steps.fast.output.by] + steps.call.output.by }}\\"\\n  seen: \\"{{ [steps.race.output.winner, steps.outer.output.count, steps.back.output.count, steps.call.output.hour] }}\\"\\n","files":{"templates/twice.yaml":"parameters: {name: {}, hour: {type: integer}}\\nsteps:\\n  - {name: one, action: shop/work, params: {label: \\"{{ parameters.name }}/one\\"}}\\n  - name: two\\n    action: shop/work\\n    params: {label: \\"{{ parameters.name }}/two\\", hold: true}\\n    hooks: {pre: [{name: before, action: shop/work, params: {label: \\"{{ parameters.name }}/before\\"}}]}\\noutputs:\\n  hour: \\"{{ parameters.hour }}\\"\\n  by: \\"{{ [steps.one.output.by, steps.before.output.by, steps.two.output.by] }}\\"\\n"}}}', '{}', '{}'),
('01a2a8f9-5c0b-7072-98ba-453c2a44403c', 'interrupted', '1', 'running', NULL, '2025-01-01 00:00:05.72914+00', '2025-01-01 00:00:05.72914+00', NULL, '01a2a8f9-5c0b-7072-98ba-453c2a44403c', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5c0b-7072-98ba-453c2a44403c","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}'),
('01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', 'in-hook', '1', 'running', NULL, '2025-01-01 00:00:05.754883+00', '2025-01-01 00:00:05.754883+00', NULL, '01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d', NULL, NULL, NULL, NULL, '{"type":"manual"}', '{"callers":[],"key_seed":"01a2a8f9-5c33-752d-86b0-3fdd7c24eb8d","directory":"/srv/shop","attended_host":null,"draft":null}', '{}', '{}');

select setval('mantle.audit_events_id_seq', 188);

select setval('mantle.trigger_epochs', 10);
