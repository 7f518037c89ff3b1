-- The further checks of a rolling upgrade, in the format of checks.sql. See upgrade-evidence.sql for the tables.

-- claim: The two releases worked together
-- no: migration that met no execution in flight on release 1
select 'none' where not exists (
    select from entries where process like 'old%' group by execution_id
    having min(committed) < (table migration) and max(committed) > (table migration));
-- forgery:
update migration set at = now();

-- no: run without an execution that went from release 1 to a new node
select 'none' where not exists (select from handovers where to_new);
-- forgery:
delete from handovers;

-- no: run in which release 1 started nothing that needs release 2
select 'none' where not exists (select from needing_release_2 join starts on execution_id = id where process like 'old%');
-- forgery:
delete from starts;

-- claim: Release 1 left alone what it cannot understand
-- no: claims, writes or calls by release 1 for an execution that needs release 2
select id, process from needing_release_2
join (select execution_id, process from changes union all select execution_id, process from calls) work on execution_id = id
where process like 'old%';
-- forgery:
insert into needing_release_2 select execution_id from calls where process like 'old%' limit 1;
