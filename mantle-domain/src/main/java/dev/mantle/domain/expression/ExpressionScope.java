package dev.mantle.domain.expression;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an expression can read.
 *
 * @param variables {@linkplain dev.mantle.domain.value.Values values} by variable name, in which an {@link Instant} may stand for a timestamp
 * @param now what {@code now()} gives
 */
public record ExpressionScope(Map<String, @Nullable Object> variables, Instant now) {

    /** A scope with these variables too. */
    public ExpressionScope with(Map<String, ? extends @Nullable Object> more) {
        Map<String, @Nullable Object> all = new HashMap<>(variables);
        all.putAll(more);
        return new ExpressionScope(all, now);
    }
}
