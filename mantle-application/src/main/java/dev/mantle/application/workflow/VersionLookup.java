package dev.mantle.application.workflow;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.definition.WorkflowSource;
import dev.mantle.domain.store.DefinitionStore;
import dev.mantle.domain.workflow.WorkflowVersion;
import org.jspecify.annotations.Nullable;

/** Looks up stored versions, and says which of the name and the number is unknown. */
final class VersionLookup {
    private VersionLookup() {}

    static int latest(DefinitionStore store, String name) {
        return store.latestVersion(name).orElseThrow(() -> unknown(name));
    }

    static WorkflowVersion find(DefinitionStore store, String name, @Nullable Integer version) {
        return store.find(name, version)
                .orElseThrow(() -> version == null
                        ? unknown(name)
                        : new NotFoundException("workflow \"" + name + "\" has no version " + version
                                + "; its latest is " + latest(store, name)));
    }

    static WorkflowSource sourceOf(WorkflowVersion version) {
        return new WorkflowSource(version.text(), version.files());
    }

    private static NotFoundException unknown(String name) {
        return new NotFoundException(
                "workflow " + DocumentField.quote(name) + " not found — have you run 'mantle apply'?");
    }
}
