package dev.mantle.application.action;

import dev.mantle.domain.action.ActionDeclaration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An action that steers the execution or waits durably. It is entered again, in the same attempt, at each wake-up. */
public interface FlowAction {
    ActionDeclaration declaration();

    Map<String, @Nullable Object> run(FlowCall call) throws WaitCancelledException;
}
