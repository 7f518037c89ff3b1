package dev.mantle.domain.plugin;

import dev.mantle.domain.Internal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A workflow as a plugin's rules see it, with the calls of its templates, hooks and tools.
 *
 * @param name the workflow's
 * @param description empty if it has none
 * @param calls every call of an action in it
 */
public record WorkflowOutline(String name, String description, List<Call> calls) {

    @Internal
    public WorkflowOutline {}

    /**
     * One call of an action.
     *
     * @param step the step's name
     * @param action such as {@code http/request}
     * @param credential the name of the one that it uses, if any
     * @param params those that are known before the workflow runs, since they have no placeholder
     */
    public record Call(String step, String action, @Nullable String credential, Map<String, @Nullable Object> params) {

        @Internal
        public Call {}
    }
}
