-- Values are json, not jsonb, which would reorder keys and refuse \u0000. No statement looks inside them.
-- There are no foreign keys: each would cost a lookup and a row lock for every step.

create table mantle.workflow_definitions (
    name       text collate "C" not null,
    version    integer          not null,
    hash       text             not null,
    content    text             not null,
    files      json             not null,
    applied_at timestamptz      not null,
    primary key (name, version)
);

create table mantle.workflow_executions (
    id               uuid             primary key,
    workflow         text collate "C" not null,
    version          integer,
    status           text             not null,
    error            text,
    created_at       timestamptz      not null,
    started_at       timestamptz,
    completed_at     timestamptz,
    root_id          uuid             not null,
    parent_id        uuid,
    resumed_from     uuid,
    -- The status if it is failed or cancelled. Indexed in its place, so that running, waiting and completing touch no index.
    unsuccessful     text collate "C",
    idempotency_hash text collate "C",
    trigger          json             not null,
    origin           json             not null,
    inputs           json             not null,
    outputs          json             not null
) with (fillfactor = 80);

-- The predicate excludes nothing. It keeps the planner from walking this whole index to find one id.
create index workflow_executions_by_workflow on mantle.workflow_executions (workflow, id) where workflow is not null;
create index workflow_executions_by_creation on mantle.workflow_executions (created_at);
create index workflow_executions_by_id_ending on mantle.workflow_executions ((reverse(right(id::text, 7)) collate "C"));
create index workflow_executions_unsuccessful on mantle.workflow_executions (unsuccessful, id)
    where unsuccessful is not null;
create index workflow_executions_unsuccessful_by_workflow on mantle.workflow_executions (workflow, unsuccessful, id)
    where unsuccessful is not null;
create index workflow_executions_by_parent on mantle.workflow_executions (parent_id) where parent_id is not null;
create index workflow_executions_by_resumed on mantle.workflow_executions (resumed_from) where resumed_from is not null;
create unique index workflow_executions_by_idempotency on mantle.workflow_executions (idempotency_hash)
    where idempotency_hash is not null;

-- Every checkpoint updates a row here. No index covers the last three columns, and pages are left half empty, so
-- that update stays within its page. Vacuum goes by the number of dead rows, however many executions sleep.
create table mantle.unfinished_executions (
    id             uuid             primary key,
    root_id        uuid             not null,
    workflow       text collate "C" not null,
    created_at     timestamptz      not null,
    status         text             not null,
    -- deferred, queued, admitted, or bypassed: taken out of the queue to hear a signal, without using a place.
    admission      text             not null,
    not_before     timestamptz,
    max_parallel   integer,
    actions        text[]           not null,
    pinned_host    text,
    wake_at        timestamptz,
    owner          uuid,
    epoch          bigint           not null default 1,
    lease_until    timestamptz,
    journal_length integer          not null,
    adoptions      integer          not null default 0
) with (
    fillfactor = 50,
    autovacuum_vacuum_scale_factor = 0,
    autovacuum_vacuum_threshold = 2000,
    autovacuum_vacuum_cost_delay = 0,
    vacuum_truncate = false
);

create index unfinished_held on mantle.unfinished_executions (owner) where owner is not null;
create index unfinished_sleeping on mantle.unfinished_executions (wake_at) where wake_at is not null;
create index unfinished_pending on mantle.unfinished_executions (created_at, id)
    where status = 'pending' and admission = 'admitted';
create index unfinished_queued on mantle.unfinished_executions (workflow, created_at, id) where admission = 'queued';
create index unfinished_deferred on mantle.unfinished_executions (not_before) where admission = 'deferred';
-- This says "admitted" in other words, so that the search for pending executions cannot stray here.
create index unfinished_admitted on mantle.unfinished_executions (workflow)
    where (admission = 'admitted') is true;
create index unfinished_descendants on mantle.unfinished_executions (root_id) where root_id <> id;

create table mantle.journal_entries (
    execution_id uuid        not null,
    at           timestamptz not null,
    position     integer     not null,
    attempt      integer     not null,
    path         text        not null,
    kind         text        not null,
    key          text,
    error        text,
    data         json        not null,
    primary key (execution_id, position)
);

create table mantle.signals (
    execution_id uuid             not null,
    key          text collate "C" not null,
    sent_at      timestamptz      not null,
    acknowledged boolean          not null default false,
    actor        text             not null,
    data         json             not null,
    primary key (execution_id, key)
) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 10000);

create index signals_unacknowledged on mantle.signals (execution_id) where not acknowledged;

create table mantle.credentials (
    name       text collate "C" primary key,
    type       text        not null,
    -- A fingerprint of the key, which tells a wrong key from a damaged row.
    key_id     text        not null,
    -- Base64 of the nonce, the encrypted fields and the tag.
    ciphertext text        not null,
    created_at timestamptz not null
);

create table mantle.plugins (
    name    text collate "C" primary key,
    enabled boolean not null default true,
    config  json    not null default '{}'
);

create table mantle.token_uses (
    execution_id uuid   not null,
    id           uuid   not null,
    tokens       bigint not null,
    primary key (execution_id, id)
);

-- A month's total is read from these few rows, and does not shrink when executions are removed.
create table mantle.token_days (
    day    date   primary key,
    tokens bigint not null
);

create table mantle.api_keys (
    hash       text collate "C" primary key,
    name       text             not null,
    role       text             not null,
    created_at timestamptz      not null,
    expires_at timestamptz,
    revoked_at timestamptz
);

create unique index api_keys_by_name on mantle.api_keys (name) where revoked_at is null;

create sequence mantle.trigger_epochs;

create table mantle.triggers (
    id           text collate "C" primary key,
    workflow     text collate "C" not null,
    version      integer          not null,
    position     integer          not null,
    type         text             not null,
    name         text,
    options      json             not null,
    address      text,
    -- For run_completed: a workflow or *, a space, and a status.
    hears        text[],
    paused       boolean          not null default false,
    active_since timestamptz      not null,
    cursor       json             not null default '{}',
    due_at       timestamptz      not null,
    epoch        bigint           not null default 0,
    lease_until  timestamptz,
    failures     integer          not null default 0,
    poll_error   text,
    unique (type, address)
) with (fillfactor = 50);

create index triggers_hearing on mantle.triggers (id) where hears is not null;

create table mantle.trigger_endings (
    trigger_id   text collate "C" not null,
    execution_id uuid             not null,
    primary key (trigger_id, execution_id)
) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);

create table mantle.trigger_keys (
    trigger_id   text collate "C" not null,
    digest       text collate "C" not null,
    execution_id uuid,
    lasting      boolean          not null,
    claimed_at   timestamptz      not null,
    primary key (trigger_id, digest)
);

-- The times, in microseconds, at which a bucket last let events through.
create table mantle.trigger_rates (
    bucket text collate "C" primary key,
    times  json             not null
) with (fillfactor = 50);

create table mantle.trigger_events (
    id           uuid             primary key,
    trigger_id   text collate "C" not null,
    workflow     text collate "C" not null,
    type         text             not null,
    status       text             not null,
    error        text,
    execution_id uuid,
    received_at  timestamptz      not null,
    -- Refusals of one kind in one minute share a row, which counts them.
    flood        text collate "C",
    count        bigint           not null,
    payload      json             not null,
    inputs       json             not null
);

create index trigger_events_by_trigger on mantle.trigger_events (trigger_id, id);
create index trigger_events_by_workflow on mantle.trigger_events (workflow, id) where workflow is not null;
create index trigger_events_by_execution on mantle.trigger_events (execution_id) where execution_id is not null;
create unique index trigger_events_floods on mantle.trigger_events (trigger_id, flood) where flood is not null;

create table mantle.audit_events (
    id            bigint      generated always as identity,
    timestamp     timestamptz not null default now(),
    actor         text        not null,
    action        text        not null,
    resource_type text        not null,
    resource_id   text        not null,
    before_state  json,
    after_state   json,
    metadata      json,
    execution_id  uuid
);

-- It has no key, and without this a database that publishes its changes would refuse to delete from it.
alter table mantle.audit_events replica identity full;

create index audit_events_by_time on mantle.audit_events using brin (timestamp, id) with (autosummarize = on);
create index audit_events_by_execution on mantle.audit_events (execution_id) where execution_id is not null;

create function mantle.refuse_audit_change() returns trigger language plpgsql as $$
begin
    raise exception 'audit events cannot be changed, and can be deleted only once they are 30 days old'
        using errcode = 'insufficient_privilege';
end
$$;

create trigger audit_events_never_change before update or truncate on mantle.audit_events
    for each statement execute function mantle.refuse_audit_change();

-- Across a change of daylight saving, 30 days and 720 hours differ. Either is old enough.
create trigger audit_events_stay_30_days before delete on mantle.audit_events
    for each row when (old.timestamp > greatest(now() - interval '30 days', now() - interval '720 hours'))
    execute function mantle.refuse_audit_change();
