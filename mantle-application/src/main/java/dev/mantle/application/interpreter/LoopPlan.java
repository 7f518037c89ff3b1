package dev.mantle.application.interpreter;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.Loop;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a loop decides before its first round.
 *
 * @param items empty for {@code while}
 */
record LoopPlan(int limit, List<?> items) {
    static LoopPlan of(Run run, Loop loop, StepFrame place) {
        Map<String, @Nullable Object> plan = run.recorder().decide(place.path(), DecisionKeys.ROUNDS, () -> {
            long limit = limitOf(
                    run.evaluate(StepInterceptor.ExpressionPurpose.MAX_ITERATIONS, loop.maxIterations(), place));
            if (!(loop instanceof Loop.ForEach each)) {
                return Values.ordered("limit", limit, "items", List.of());
            }
            List<?> items = itemsOf(
                    run.evaluate(StepInterceptor.ExpressionPurpose.ITEMS, each.items(), place),
                    run.services().json());
            if (items.size() > limit && !loop.completeAtLimit()) {
                throw new InvalidInputException(
                        "for_each has " + items.size() + " items, but max_iterations is " + limit + remedy(limit));
            }
            return Values.ordered("limit", limit, "items", items.subList(0, (int) Math.min(items.size(), limit)));
        });
        return new LoopPlan(
                ((Long) requireNonNull(plan.get("limit"))).intValue(), (List<?>) requireNonNull(plan.get("items")));
    }

    static String remedy(long limit) {
        return (limit < Loop.MAX_ROUNDS ? "; raise it" : "; split the work") + ", or set on_max_iterations: complete";
    }

    private static long limitOf(@Nullable Object value) {
        double number = value instanceof Number given ? given.doubleValue() : 0;
        if (value instanceof String text && text.strip().matches("\\d{1,9}")) {
            number = Integer.parseInt(text.strip());
        }
        if (number < 1 || number > Loop.MAX_ROUNDS || number != Math.rint(number)) {
            throw new InvalidInputException("max_iterations must be a whole number from 1 to " + Loop.MAX_ROUNDS
                    + ", but is " + (value instanceof Number ? value : Values.typeOf(value)));
        }
        return (long) number;
    }

    private static List<?> itemsOf(@Nullable Object value, Json json) {
        if (value instanceof List<?> list) {
            return list;
        } else if (!(value instanceof String text)) {
            throw new InvalidInputException(
                    "for_each needs a list, a JSON array or comma-separated values, but got " + Values.typeOf(value));
        } else if (text.stripLeading().startsWith("[")) {
            try {
                return (List<?>) requireNonNull(json.read(text));
            } catch (InvalidInputException e) {
                throw new InvalidInputException(
                        "for_each got text that starts like a JSON array, but is none: " + e.getMessage());
            }
        } else {
            return Arrays.stream(text.split(",", -1))
                    .map(String::strip)
                    .filter(item -> !item.isEmpty())
                    .toList();
        }
    }
}
