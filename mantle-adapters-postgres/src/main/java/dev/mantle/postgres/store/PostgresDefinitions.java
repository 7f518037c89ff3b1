package dev.mantle.postgres.store;

import dev.mantle.domain.definition.TriggerDefinition;
import dev.mantle.domain.definition.WorkflowSource;
import dev.mantle.domain.store.DefinitionStore;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Releases;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

final class PostgresDefinitions implements DefinitionStore {
    private static final String SELECT =
            "select name, version, hash, content, files, applied_at from mantle.workflow_definitions ";

    private static final NamedSql ONE = NamedSql.of(SELECT + "where name = :name and version = :version");
    private static final NamedSql LATEST = NamedSql.of(SELECT + "where name = :name order by version desc limit 1");
    private static final NamedSql VERSIONS = NamedSql.of(SELECT + "where name = :name order by version desc");
    private static final NamedSql ALL_LATEST = NamedSql.of(SELECT + """
            where (name, version) in (select name, max(version) from mantle.workflow_definitions group by name)
            order by name""");
    private static final NamedSql LATEST_NUMBER = NamedSql.of("""
            select version from mantle.workflow_definitions where name = :name order by version desc limit 1""");

    private static final NamedSql ADD = NamedSql.of("""
            with added as (
                insert into mantle.workflow_definitions (name, version, hash, content, files, applied_at, min_release)
                values (:name, :version, :hash, :content, :files::json, :at::timestamptz, :minRelease)
            )
            """ + AuditSql.INSERT + """
            values (:at::timestamptz, :actor, 'workflow.applied', 'workflow_definition', :name,
                :before::json, :after::json, null, null)""");

    private final TransactionRunner database;
    private final Json json;

    PostgresDefinitions(TransactionRunner database, Json json) {
        this.database = database;
        this.json = json;
    }

    @Override
    public List<Stored> add(
            Map<String, WorkflowSource> sources,
            Map<String, List<TriggerDefinition>> triggers,
            Map<String, Integer> minReleases,
            String actor,
            Instant at) {
        return database.transaction(PlannerSettings.BY_KEY, session -> {
            session.lock("definitions", List.of("all"));
            List<Stored> stored = new ArrayList<>();
            for (Map.Entry<String, WorkflowSource> source : sources.entrySet()) {
                stored.add(add(
                        session,
                        source.getKey(),
                        source.getValue(),
                        minReleases.getOrDefault(source.getKey(), Releases.FIRST),
                        actor,
                        at));
            }
            new TriggerRegistrationSql(session, json, actor, at)
                    .register(
                            stored.stream()
                                    .filter(Stored::created)
                                    .map(Stored::version)
                                    .toList(),
                            triggers);
            return stored;
        });
    }

    private Stored add(SqlSession session, String name, WorkflowSource source, int minRelease, String actor, Instant at)
            throws SQLException {
        WorkflowVersion latest =
                session.query(LATEST, SqlArguments.of("name", name), PostgresDefinitions::read).stream()
                        .findFirst()
                        .orElse(null);
        String hash = source.hash();
        if (latest != null && latest.hash().equals(hash)) {
            return new Stored(latest, false);
        }
        WorkflowVersion added = new WorkflowVersion(
                name,
                latest == null ? 1 : latest.version() + 1,
                hash,
                source.text(),
                source.files(),
                ParameterBinding.storable(at));
        session.execute(ADD.with(SqlArguments.of("name", name)
                .and("version", added.version())
                .and("hash", hash)
                .and("minRelease", minRelease)
                .and("content", source.text())
                .and("files", json.write(source.files()))
                .and("at", at)
                .and("actor", actor)
                .and("before", latest == null ? null : state(latest))
                .and("after", state(added))));
        return new Stored(added, true);
    }

    private String state(WorkflowVersion version) {
        return json.write(Values.ordered("version", (long) version.version(), "hash", version.hash()));
    }

    @Override
    public Optional<WorkflowVersion> find(String name, @Nullable Integer version) {
        SqlArguments arguments = SqlArguments.of("name", name).and("version", version);
        return database.query(version == null ? LATEST : ONE, arguments, PostgresDefinitions::read).stream()
                .findFirst();
    }

    @Override
    public Optional<Integer> latestVersion(String name) {
        return database.query(LATEST_NUMBER, SqlArguments.of("name", name), row -> row.integer("version")).stream()
                .findFirst();
    }

    @Override
    public List<WorkflowVersion> latest() {
        return database.query(
                PlannerSettings.BY_VALUES, ALL_LATEST.with(new SqlArguments()), PostgresDefinitions::read);
    }

    @Override
    public List<WorkflowVersion> versions(String name) {
        return database.query(VERSIONS, SqlArguments.of("name", name), PostgresDefinitions::read);
    }

    private static WorkflowVersion read(ResultRow row) throws SQLException {
        WorkflowSource source = ExecutionRows.source(row.text("content"), row.map("files"));
        return new WorkflowVersion(
                row.text("name"),
                row.integer("version"),
                row.text("hash"),
                source.text(),
                source.files(),
                row.time("applied_at"));
    }
}
