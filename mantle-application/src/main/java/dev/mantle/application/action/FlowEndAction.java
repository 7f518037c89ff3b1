package dev.mantle.application.action;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.value.Values;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

final class FlowEndAction implements FlowAction {
    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("flow/end", "Ends the execution from anywhere.")
                .param(Param.optional("status", ParamType.STRING, "How it ends.")
                        .oneOf("completed", "failed")
                        .withDefault("completed"))
                .param(Param.optional("message", ParamType.STRING, "Why; a failed execution has it as its error."))
                .output("status", "How the execution ends.")
                .output("message", "The message, or null.")
                .pure()
                .build();
    }

    @Override
    public CompletableFuture<Map<String, @Nullable Object>> run(FlowCall call) {
        Object status = call.params().get("status");
        Object message = call.params().get("message");
        String reason = message == null ? "ended by step \"" + call.path().name() + "\"" : message.toString();
        call.endExecution("failed".equals(status) ? reason : null);
        return completedFuture(Values.ordered("status", status, "message", message));
    }
}
