package dev.mantle.application.workflow.compiler;

import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.expression.Evaluable;
import dev.mantle.domain.value.Releases;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Works out the oldest release that understands a workflow, from what the readers find in it and its templates. */
final class ReleaseRequirement {
    private final Map<String, Integer> newOutputFields = new HashMap<>();
    private final Set<String> keysRead = new HashSet<>();
    private int release = Releases.FIRST;

    /** Call this where a key or a value of the language is read that earlier releases lack. */
    void needs(int since) {
        release = Math.max(release, since);
    }

    void noteExpression(Evaluable expression) {
        needs(expression.minRelease());
        expression.references().forEach(reference -> keysRead.addAll(reference.keys()));
    }

    void noteCall(ActionDeclaration action, Set<String> givenParams) {
        action.params().values().stream()
                .filter(param -> givenParams.contains(param.name()))
                .forEach(param -> needs(param.minRelease()));
        action.outputReleases().forEach((field, since) -> newOutputFields.merge(field, since, Math::max));
    }

    /** A new output field counts if any expression reads a key of its name. */
    int minRelease() {
        return keysRead.stream()
                .mapToInt(key -> newOutputFields.getOrDefault(key, Releases.FIRST))
                .reduce(release, Math::max);
    }
}
