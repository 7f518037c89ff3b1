package dev.mantle.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The workload: ten steps, each of which reads the one before and gives 120 bytes, and is committed before the next. */
final class ChainWorkload {
    static final int STEPS = 10;

    private static final String PADDING = "x".repeat(102);

    private ChainWorkload() {}

    static Map<String, Object> step(long previous) {
        return Map.of("n", previous + 1, "text", PADDING);
    }

    static long numberIn(Map<String, ? extends @Nullable Object> output) {
        return ((Number) requireNonNull(output.get("n"))).longValue();
    }
}
