-- What upgrade-checks.sql reads beside the tables of evidence.sql. A node of release 1 has a name that starts with "old".

create table migration as select installed_on at time zone 'UTC' as at from mantle.flyway_schema_history where version = '2';

-- Told by the definition's text, and not by what the engine made of it.
create table needing_release_2 as
select e.id from mantle.workflow_executions e
join mantle.workflow_definitions d on (d.name, d.version) = (e.workflow, e.version)
where d.content like '%follow_redirects%';

-- The executions whose journal a node of the other release continued.
create table handovers as
select distinct a.execution_id, a.process like 'old%' as to_new
from entries a join entries b on b.execution_id = a.execution_id and b.position = a.position + 1
where (a.process like 'old%') <> (b.process like 'old%');

create view upgrade_summary as
select format(
    E'the migration took %s ms, with its wait for locks\n'
        '%s entries by release 1 after the migration; %s executions went on from an old node to a new one, and %s back\n'
        '%s executions needed release 2, of which release 1 started %s',
    (select execution_time from mantle.flyway_schema_history where version = '2'),
    (select count(*) from entries where process like 'old%' and committed > (table migration)),
    (select count(*) from handovers where to_new),
    (select count(*) from handovers where not to_new),
    (select count(*) from needing_release_2),
    (select count(*) from needing_release_2 join starts on execution_id = id where process like 'old%'));
