-- What an upgrade adds to witness.sql, on the schema of release 1. The trigger stays with its table when that is renamed.

create function witness.journaled_by_release_1() returns trigger language plpgsql as $$
begin
    insert into witness.changes (execution_id, change, positions)
    select execution_id, 'checkpoint', array_agg(position) from entries group by execution_id;
    if found then
        perform witness.tell('checkpoint');
    end if;
    return null;
end
$$;

create trigger journaled after insert on mantle.journal_entries
    referencing new table as entries for each statement execute function witness.journaled_by_release_1();

create table witness.starts (execution_id uuid not null, process text not null default current_setting('application_name'));

create function witness.started() returns trigger language plpgsql as $$
begin
    insert into witness.starts (execution_id) values (new.id);
    return null;
end
$$;

create trigger started after insert on mantle.workflow_executions for each row execute function witness.started();
