-- Nodes of release 1 may be at work while this runs, so it only adds.

-- The worker nodes. Each writes a heartbeat here, and removes its row when it closes. Nodes of release 1 have no row.
create table mantle.nodes (
    id         uuid        primary key,
    host       text        not null,
    actions    text[]      not null,
    started_at timestamptz not null,
    seen_at    timestamptz not null,
    -- The node counts as dead from this time on.
    expires_at timestamptz not null
) with (fillfactor = 50);
