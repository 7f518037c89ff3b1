package dev.mantle.application.inmemory;

import dev.mantle.domain.store.PluginState;
import dev.mantle.domain.store.PluginStore;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

record InMemoryPlugins(InMemoryTables tables) implements PluginStore {
    private static final String RESOURCE = "plugin";

    @Override
    public Map<String, PluginState> all() {
        synchronized (tables) {
            return Map.copyOf(tables.plugins);
        }
    }

    @Override
    public void setEnabled(String name, boolean enabled, String actor, Instant at) {
        synchronized (tables) {
            if (stateOf(name).enabled() != enabled) {
                tables.plugins.put(name, new PluginState(enabled, stateOf(name).config()));
                tables.audit.addWithMetadata(
                        enabled ? "plugin.enabled" : "plugin.disabled", RESOURCE, name, null, actor, at);
            }
        }
    }

    @Override
    public void setConfig(String name, Map<String, @Nullable Object> config, String actor, Instant at) {
        synchronized (tables) {
            tables.plugins.put(name, new PluginState(stateOf(name).enabled(), config));
            tables.audit.addWithMetadata(
                    "plugin.configured",
                    RESOURCE,
                    name,
                    Values.ordered("keys", List.copyOf(config.keySet())),
                    actor,
                    at);
        }
    }

    @Override
    public void installed(String name, String actor, Instant at) {
        synchronized (tables) {
            tables.audit.addWithMetadata("plugin.installed", RESOURCE, name, null, actor, at);
        }
    }

    @Override
    public void removed(String name, String actor, Instant at) {
        synchronized (tables) {
            tables.plugins.remove(name);
            tables.audit.addWithMetadata("plugin.removed", RESOURCE, name, null, actor, at);
        }
    }

    private PluginState stateOf(String name) {
        return tables.plugins.getOrDefault(name, PluginState.DEFAULT);
    }
}
