package dev.mantle.domain.expression;

import dev.mantle.domain.action.Fragment;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stands in a tool's params for one that the model fills. It is a placeholder, so what fills it is escaped as data. */
public record ToolArgument(String name, Json json) implements TemplatedValue.Interpolation {
    public static final String VARIABLE = "tool_input";

    @Override
    public @Nullable Object evaluate(ExpressionScope scope) {
        return Values.asMap(scope.variables().get(VARIABLE)).get(name);
    }

    @Override
    public List<Fragment> fragments(ExpressionScope scope) {
        return List.of(new Fragment(Values.text(evaluate(scope), json), true));
    }

    @Override
    public List<Fragment> outline() {
        return List.of(new Fragment("", true));
    }

    @Override
    public Set<VariableReference> references() {
        return Set.of(new VariableReference(VARIABLE, List.of(name)));
    }

    @Override
    public String source() {
        return "{{ " + VARIABLE + "." + name + " }}";
    }

    @Override
    public boolean isWhole() {
        return true;
    }
}
