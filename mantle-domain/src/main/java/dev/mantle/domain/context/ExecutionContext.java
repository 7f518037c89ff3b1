package dev.mantle.domain.context;

import dev.mantle.domain.definition.Step;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.VariableReference;
import dev.mantle.domain.journal.StepResult;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The variables and step results that can be read at one place in an execution. */
public final class ExecutionContext {
    private static final String LOOP = "loop";

    private final Map<String, @Nullable Object> variables;
    private final Results results;
    private final Supplier<Stream<String>> awaited;

    private ExecutionContext(
            Map<String, @Nullable Object> variables, Results results, Supplier<Stream<String>> awaited) {
        this.variables = variables;
        this.results = results;
        this.awaited = awaited;
    }

    public static ExecutionContext of(Map<String, @Nullable Object> variables) {
        return new ExecutionContext(variables, new Results(null), Stream::empty);
    }

    public ExecutionContext with(String variable, @Nullable Object value) {
        Map<String, @Nullable Object> more = new HashMap<>(variables);
        more.put(variable, value);
        return new ExecutionContext(more, results, awaited);
    }

    /** Sets {@code loop}, whose {@code parent} is the enclosing loop's. */
    public ExecutionContext inRound(Map<String, @Nullable Object> fields) {
        Map<String, @Nullable Object> loop = new LinkedHashMap<>(fields);
        loop.put("parent", variables.get(LOOP));
        return apart().with(LOOP, Collections.unmodifiableMap(loop));
    }

    /** The results here, with the variables of a round of a loop that stands in the other context. */
    public ExecutionContext withRound(ExecutionContext loop, Map<String, @Nullable Object> fields) {
        return new ExecutionContext(loop.inRound(fields).variables, results, awaited);
    }

    /** A context that sees the results here, and keeps its own to itself. */
    public ExecutionContext apart() {
        return new ExecutionContext(variables, new Results(results), awaited);
    }

    /** A context that sees none of the caller's steps or loops. */
    public ExecutionContext inTemplate(Map<String, @Nullable Object> parameters) {
        Map<String, @Nullable Object> own = new HashMap<>(variables);
        own.remove(LOOP);
        own.put("parameters", parameters);
        return of(own);
    }

    /** Adds to what {@code steps} holds when it is used whole. The steps are only asked for if it is. */
    public ExecutionContext seeing(Supplier<List<Step>> steps) {
        return new ExecutionContext(
                variables,
                results,
                () -> Stream.concat(awaited.get(), steps.get().stream().flatMap(Step::visibleNames)));
    }

    public void publish(String step, StepResult result) {
        results.own.put(step, result);
    }

    public StepResult resultOf(String step) {
        for (Results layer = results; layer != null; layer = layer.outer) {
            StepResult result = layer.own.get(step);
            if (result != null) {
                return result;
            }
        }
        return StepResult.PENDING;
    }

    /**
     * Gathers just what an expression reads.
     *
     * @param attempt the variable of that name, which is costly to make
     */
    public ExpressionScope scopeFor(Set<VariableReference> references, Supplier<Object> attempt, Instant now) {
        Map<String, @Nullable Object> read = new HashMap<>();
        for (VariableReference reference : references) {
            String name = reference.variable();
            if (name.equals(VariableReference.STEPS)) {
                read.computeIfAbsent(name, unused -> steps(references));
            } else if (name.equals("attempt")) {
                read.computeIfAbsent(name, unused -> attempt.get());
            } else if (variables.containsKey(name)) {
                read.put(name, variables.get(name));
            }
        }
        return new ExpressionScope(read, now);
    }

    private Map<String, Object> steps(Set<VariableReference> references) {
        Map<String, Object> steps = new LinkedHashMap<>();
        if (references.stream().anyMatch(VariableReference::isAllSteps)) {
            awaited.get()
                    .filter(name -> resultOf(name).status().isFinished())
                    .forEach(name -> steps.put(name, resultOf(name).toValue()));
        }
        for (VariableReference reference : references) {
            reference.step().ifPresent(name -> steps.put(name, resultOf(name).toValue()));
        }
        return Collections.unmodifiableMap(steps);
    }

    private static final class Results {
        final Map<String, StepResult> own = new HashMap<>();
        final @Nullable Results outer;

        Results(@Nullable Results outer) {
            this.outer = outer;
        }
    }
}
