-- The part of witness.sql that needs the present schema. In an upgrade it follows the migration.

create function witness.journaled() returns trigger language plpgsql as $$
begin
    insert into witness.changes (execution_id, change, positions)
    select execution_id, 'checkpoint', array_agg(held)
    from entries, generate_series(position, position + (start_at is not null)::integer) held group by execution_id;
    if found then
        perform witness.tell('checkpoint');
    end if;
    return null;
end
$$;

create trigger journaled after insert on mantle.journal_rows
    referencing new table as entries for each statement execute function witness.journaled();
