package dev.mantle.domain.definition;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.expression.ExpressionScope;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns what a caller gave into the values that a workflow or a template declares. */
public interface InputResolver {
    /**
     * Converts, checks and fills in defaults, in the order of the declarations.
     *
     * @param kind what to call one in a message: {@code input} or {@code parameter}
     * @param defaults the scope in which defaults are evaluated
     * @throws InvalidInputException naming every missing, unknown and invalid one
     */
    Map<String, @Nullable Object> resolve(
            String kind,
            Map<String, InputDeclaration> declared,
            Map<String, ? extends @Nullable Object> given,
            ExpressionScope defaults);
}
