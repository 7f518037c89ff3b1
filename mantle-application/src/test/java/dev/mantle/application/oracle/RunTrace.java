package dev.mantle.application.oracle;

import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.execution.StepStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * All that one run of a workflow did.
 *
 * @param executions the root first, by their names
 */
record RunTrace(Map<String, Execution> executions, List<OutsideWorld.Effect> effects) {
    private static final Pattern ID = Pattern.compile("\\p{XDigit}{8}-[0-9a-f-]{27}");

    Execution root() {
        return executions.values().iterator().next();
    }

    /** Lines that must be the same however the run was interrupted. */
    List<String> describe() {
        List<String> lines = new ArrayList<>();
        executions.forEach((name, execution) -> {
            lines.add(withoutIds(
                    List.of(name, "=", execution.status(), String.valueOf(execution.error()), execution.outputs())));
            for (StepExecution step : execution.steps()) {
                // A stop that comes in the instant of a step's start may come just before it or just after.
                int attempts = step.status() == StepStatus.CANCELLED ? 0 : step.attempts();
                lines.add(withoutIds(List.of(
                        name + ">" + step.path(),
                        step.status(),
                        attempts,
                        step.output(),
                        String.valueOf(step.error()))));
            }
        });
        effects.forEach(effect -> lines.add(effect.toString()));
        return lines.stream().sorted().toList();
    }

    static String withoutIds(Object value) {
        return ID.matcher(String.valueOf(inKeyOrder(value)).replace("x".repeat(40_000), "(large)"))
                .replaceAll("(id)");
    }

    /** A child's steps are listed in the order in which they began, which a resume changes. */
    private static Object inKeyOrder(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<Object, Object> sorted = new TreeMap<>();
            map.forEach((key, inner) -> sorted.put(key, inKeyOrder(inner)));
            return sorted;
        }
        return value instanceof List<?> list
                ? list.stream().map(RunTrace::inKeyOrder).toList()
                : value;
    }
}
