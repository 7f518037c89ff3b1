package dev.mantle.application.workflow.compiler;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.format.yaml.DocumentFields;
import dev.mantle.domain.definition.JumpRules;
import dev.mantle.domain.expression.Expression;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the jumps of the steps in one list. */
final class JumpReader {
    private final @Nullable Set<String> targets;
    private final Set<String> allNames;

    private JumpReader(@Nullable Set<String> targets, Set<String> allNames) {
        this.targets = targets;
        this.allNames = allNames;
    }

    static JumpReader inSequence(List<DocumentField> steps, CompilationUnit unit) {
        Set<String> names = new LinkedHashSet<>();
        steps.forEach(step -> CompilationUnit.nameOf(step.node()).ifPresent(names::add));
        return new JumpReader(names, unit.stepNames);
    }

    static JumpReader inGraph() {
        return new JumpReader(null, Set.of());
    }

    JumpRules read(DocumentFields step, ValueReader values) {
        if (targets == null) {
            step.refuse(
                    LanguageKeys.JUMPS,
                    "needs steps that run in order, but these run as a graph; set sequential: true on the workflow,"
                            + " or put them in a nested steps list");
            return JumpRules.NONE;
        }
        List<JumpRules.Transition> transitions = new ArrayList<>();
        for (DocumentField item : step.get("transitions").items()) {
            DocumentFields fields = item.fields(LanguageKeys.TRANSITION);
            Expression when = values.expression(fields.get("when"), EvaluationPhase.TRANSITION);
            target(fields.get("goto").required(), targets)
                    .ifPresent(target -> transitions.add(new JumpRules.Transition(when, target)));
        }
        return new JumpRules(
                List.copyOf(transitions),
                target(step.get("on_success"), targets).orElse(null),
                target(step.get("on_failure"), targets).orElse(null),
                step.get("max_visits").integer(1, Integer.MAX_VALUE).orElse(JumpRules.NONE.maxVisits()));
    }

    private Optional<String> target(DocumentField field, Set<String> siblings) {
        Optional<String> target = field.text();
        target.filter(name -> !siblings.contains(name))
                .ifPresent(name -> field.error(
                        allNames.contains(name)
                                ? "step " + DocumentField.quote(name)
                                        + " is in another list; a jump stays within its own"
                                : "unknown step " + DocumentField.quote(name) + field.didYouMean(name, siblings)));
        return target;
    }
}
