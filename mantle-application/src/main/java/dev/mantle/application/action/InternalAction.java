package dev.mantle.application.action;

import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.DeclaredAction;
import dev.mantle.domain.definition.ActionTraits;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One of Mantle's own actions, which needs more of the language and the engine than a host's does. */
public interface InternalAction extends DeclaredAction {

    ActionTraits traits();

    Map<String, ? extends @Nullable Object> perform(InternalActionCall call) throws Exception;

    @Override
    default Map<String, ? extends @Nullable Object> run(ActionCall call) throws Exception {
        return perform((InternalActionCall) call);
    }
}
