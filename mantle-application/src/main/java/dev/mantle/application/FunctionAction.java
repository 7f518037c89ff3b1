package dev.mantle.application;

import dev.mantle.domain.action.Action;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.DeclaredAction;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An action that an application added as a function, with its declaration. */
record FunctionAction(ActionDeclaration declaration, Action action) implements DeclaredAction {
    @Override
    public Map<String, ? extends @Nullable Object> run(ActionCall call) throws Exception {
        return action.run(call);
    }
}
