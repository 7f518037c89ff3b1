package dev.mantle.application.inmemory;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.definition.TriggerDefinition;
import dev.mantle.domain.definition.WorkflowSource;
import dev.mantle.domain.store.DefinitionStore;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

final class InMemoryDefinitions implements DefinitionStore {
    private final InMemoryTables tables;

    InMemoryDefinitions(InMemoryTables tables) {
        this.tables = tables;
    }

    @Override
    public List<Stored> add(
            Map<String, WorkflowSource> sources,
            Map<String, List<TriggerDefinition>> triggers,
            Map<String, Integer> minReleases,
            String actor,
            Instant at) {
        synchronized (tables) {
            Map<String, Integer> added = new LinkedHashMap<>();
            sources.forEach((name, source) -> {
                if (find(name, null)
                        .filter(latest -> latest.hash().equals(source.hash()))
                        .isEmpty()) {
                    added.put(name, latestVersion(name).orElse(0) + 1);
                }
            });
            Runnable register = new InMemoryTriggers(tables).register(added, triggers, actor, at);
            List<Stored> stored = new ArrayList<>();
            sources.forEach((name, source) -> stored.add(add(name, source, actor, at)));
            register.run();
            return stored;
        }
    }

    private Stored add(String name, WorkflowSource source, String actor, Instant at) {
        WorkflowVersion latest = find(name, null).orElse(null);
        String hash = source.hash();
        if (latest != null && latest.hash().equals(hash)) {
            return new Stored(latest, false);
        }
        List<WorkflowVersion> versions = tables.versions.computeIfAbsent(name, first -> new ArrayList<>());
        WorkflowVersion added = new WorkflowVersion(name, versions.size() + 1, hash, source.text(), source.files(), at);
        versions.add(added);
        tables.audit.applied(latest, added, actor);
        return new Stored(added, true);
    }

    @Override
    public Optional<WorkflowVersion> find(String name, @Nullable Integer version) {
        synchronized (tables) {
            List<WorkflowVersion> versions = tables.versions.getOrDefault(name, List.of());
            int number = requireNonNullElse(version, versions.size());
            return number < 1 || number > versions.size() ? Optional.empty() : Optional.of(versions.get(number - 1));
        }
    }

    @Override
    public Optional<Integer> latestVersion(String name) {
        return find(name, null).map(WorkflowVersion::version);
    }

    @Override
    public List<WorkflowVersion> latest() {
        synchronized (tables) {
            return tables.versions.values().stream()
                    .map(versions -> versions.get(versions.size() - 1))
                    .toList();
        }
    }

    @Override
    public List<WorkflowVersion> versions(String name) {
        synchronized (tables) {
            List<WorkflowVersion> versions = new ArrayList<>(tables.versions.getOrDefault(name, List.of()));
            Collections.reverse(versions);
            return versions;
        }
    }
}
