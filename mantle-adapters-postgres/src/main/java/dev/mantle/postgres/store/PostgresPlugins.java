package dev.mantle.postgres.store;

import dev.mantle.domain.store.PluginState;
import dev.mantle.domain.store.PluginStore;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

record PostgresPlugins(TransactionRunner database, Json json) implements PluginStore {
    private static final String RESOURCE = "plugin";
    private static final NamedSql ALL = NamedSql.of("select name, enabled, config from mantle.plugins");
    private static final NamedSql ADD =
            NamedSql.of("insert into mantle.plugins (name) values (:name) on conflict do nothing");
    private static final NamedSql ENABLE = NamedSql.of(
            "update mantle.plugins set enabled = :enabled where name = :name and enabled <> :enabled returning name");
    private static final NamedSql CONFIGURE =
            NamedSql.of("update mantle.plugins set config = :config::json where name = :name");
    private static final NamedSql DELETE = NamedSql.of("delete from mantle.plugins where name = :name");

    @Override
    public Map<String, PluginState> all() {
        Map<String, PluginState> states = new HashMap<>();
        database.query(
                        PlannerSettings.BY_VALUES,
                        ALL.with(new SqlArguments()),
                        row -> Map.entry(row.text("name"), new PluginState(row.flag("enabled"), row.map("config"))))
                .forEach(entry -> states.put(entry.getKey(), entry.getValue()));
        return states;
    }

    @Override
    public void setEnabled(String name, boolean enabled, String actor, Instant at) {
        SqlArguments arguments = SqlArguments.of("name", name).and("enabled", enabled);
        change(name, session -> {
            if (!session.query(ENABLE, arguments, row -> true).isEmpty()) {
                new StandaloneAuditEvent(enabled ? "plugin.enabled" : "plugin.disabled", RESOURCE, name, actor, at)
                        .write(session, null);
            }
        });
    }

    @Override
    public void setConfig(String name, Map<String, @Nullable Object> config, String actor, Instant at) {
        change(name, session -> {
            session.execute(CONFIGURE.with(SqlArguments.of("name", name).and("config", json.write(config))));
            new StandaloneAuditEvent("plugin.configured", RESOURCE, name, actor, at)
                    .write(session, json.write(Values.ordered("keys", List.copyOf(config.keySet()))));
        });
    }

    @Override
    public void installed(String name, String actor, Instant at) {
        change(
                name,
                session ->
                        new StandaloneAuditEvent("plugin.installed", RESOURCE, name, actor, at).write(session, null));
    }

    @Override
    public void removed(String name, String actor, Instant at) {
        change(name, session -> {
            session.execute(DELETE.with(SqlArguments.of("name", name)));
            new StandaloneAuditEvent("plugin.removed", RESOURCE, name, actor, at).write(session, null);
        });
    }

    /** Inserts the plugin's row if it is missing, and then makes the change. */
    private void change(String name, Edit edit) {
        database.transaction(PlannerSettings.BY_KEY, session -> {
            session.lock(RESOURCE, List.of(name));
            session.execute(ADD.with(SqlArguments.of("name", name)));
            edit.make(session);
            return true;
        });
    }

    private interface Edit {
        void make(SqlSession session) throws SQLException;
    }
}
