package dev.mantle.domain.plugin;

import dev.mantle.domain.action.DeclaredAction;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Adds a life cycle and validation rules to an action in a plugin's jar. The action's class implements this beside
 * {@link DeclaredAction}.
 */
public interface Plugin {
    /**
     * Called once, before the plugin's first action or rule runs.
     *
     * @throws Exception to mark the plugin as broken; it is then tried again when it is next needed
     */
    default void initialize(Map<String, @Nullable Object> config) throws Exception {}

    /** The reasons to refuse a workflow. Called for each one that is applied, whether or not it uses the plugin. */
    default List<String> validate(WorkflowOutline workflow) {
        return List.of();
    }

    /** Called when the engine closes, if {@link #initialize} succeeded. */
    default void shutdown() throws Exception {}
}
