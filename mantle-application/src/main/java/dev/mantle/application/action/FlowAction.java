package dev.mantle.application.action;

import dev.mantle.domain.action.ActionDeclaration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An action that controls the execution or waits durably. It runs on the execution's event loop. After a crash or a
 * suspension it is called again, in the same attempt, and must then follow the decisions that it has journaled.
 */
public interface FlowAction {
    ActionDeclaration declaration();

    CompletableFuture<Map<String, @Nullable Object>> run(FlowCall call);
}
