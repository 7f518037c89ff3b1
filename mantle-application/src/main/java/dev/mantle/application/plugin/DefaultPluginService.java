package dev.mantle.application.plugin;

import dev.mantle.application.service.PluginService;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.ConflictException;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.plugin.PluginInfo;
import dev.mantle.domain.store.PluginState;
import dev.mantle.domain.store.PluginStore;
import dev.mantle.domain.value.NameSuggestions;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

record DefaultPluginService(
        PluginFolder folder,
        PluginStateCache states,
        PluginStore store,
        Clock clock,
        Path workingDirectory,
        String actor)
        implements PluginService {
    private static final long MAX_CONFIG_BYTES = 64 << 10;

    @Inject
    DefaultPluginService(
            PluginFolder folder, PluginStateCache states, PluginStore store, Clock clock, EngineSettings settings) {
        this(folder, states, store, clock, settings.workingDirectory(), settings.actor());
    }

    @Override
    public List<PluginInfo> list() {
        states.read();
        List<PluginInfo> all = new ArrayList<>();
        folder.builtIn()
                .forEach((group, actions) -> all.add(new PluginInfo(
                        group,
                        PluginInfo.Kind.BUILT_IN,
                        "",
                        "",
                        states.of(group).enabled(),
                        List.copyOf(actions),
                        null)));
        folder.read()
                .forEach(plugin -> all.add(plugin.info(states.of(plugin.name()).enabled(), problemOf(plugin))));
        return List.copyOf(all);
    }

    @Override
    public PluginInfo install(Path file) {
        InstalledPlugin plugin = folder.install(workingDirectory.resolve(file));
        store.installed(plugin.name(), actor, clock.instant());
        states.read();
        return plugin.info(states.of(plugin.name()).enabled(), null);
    }

    @Override
    public void remove(String name) {
        requireInstalled(name, "removed; disable it instead");
        folder.remove(name);
        // Removing a file that is named like a built-in group must not delete that group's state.
        if (!folder.builtIn().containsKey(name)) {
            store.removed(name, actor, clock.instant());
        }
        states.read();
    }

    @Override
    public void enable(String name) {
        setEnabled(name, true);
    }

    @Override
    public void disable(String name) {
        setEnabled(name, false);
    }

    @Override
    public Map<String, @Nullable Object> config(String name) {
        requireKnown(name);
        states.read();
        return states.of(name).config();
    }

    @Override
    public void configure(String name, Map<String, ? extends @Nullable Object> config) {
        requireInstalled(name, "configured here; its settings are in mantle.yaml");
        Map<String, @Nullable Object> values = Values.mapOf(config);
        if (Values.size(values, MAX_CONFIG_BYTES) > MAX_CONFIG_BYTES) {
            throw new InvalidInputException("a plugin's config must be under " + Text.bytes(MAX_CONFIG_BYTES));
        }
        store.setConfig(name, values, actor, clock.instant());
        states.read();
    }

    @Override
    public PluginService as(String other) {
        return new DefaultPluginService(folder, states, store, clock, workingDirectory, Text.storable(other));
    }

    private void setEnabled(String name, boolean enabled) {
        requireKnown(name);
        store.setEnabled(name, enabled, actor, clock.instant());
        states.read();
    }

    private @Nullable String problemOf(InstalledPlugin plugin) {
        PluginState state = states.of(plugin.name());
        try {
            if (plugin.code() != null && state.enabled()) {
                plugin.code().initialize(state.config());
            }
            return plugin.problem();
        } catch (MantleException e) {
            return e.getMessage();
        }
    }

    private void requireInstalled(String name, String refusal) {
        requireKnown(name);
        if (folder.builtIn().containsKey(name)
                && folder.read().stream().noneMatch(plugin -> plugin.name().equals(name))) {
            throw new ConflictException("\"" + name + "\" is built in, and cannot be " + refusal);
        }
    }

    /** A plugin that only other nodes have is known by its state. */
    private void requireKnown(String name) {
        Set<String> known = new TreeSet<>(folder.builtIn().keySet());
        known.addAll(store.all().keySet());
        folder.read().forEach(plugin -> known.add(plugin.name()));
        if (!known.contains(name)) {
            String nearest = NameSuggestions.didYouMean(name, known);
            throw new NotFoundException("plugin \"" + Text.abridge(name, 80) + "\" not found"
                    + (nearest.isEmpty() ? " — 'mantle plugins list' shows them" : nearest));
        }
    }
}
