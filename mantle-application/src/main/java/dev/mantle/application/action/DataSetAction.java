package dev.mantle.application.action;

import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.DeclaredAction;
import java.util.Map;
import org.jspecify.annotations.Nullable;

final class DataSetAction implements DeclaredAction {
    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("data/set", "Gives its params, evaluated, as its output.")
                .anyParams()
                .pure()
                .build();
    }

    @Override
    public Map<String, @Nullable Object> run(ActionCall call) {
        return call.params();
    }
}
