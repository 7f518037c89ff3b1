package dev.mantle.application.action;

import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.value.Values;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

final class FlowApprovalAction implements FlowAction {
    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("flow/approval", "Waits until someone approves. A rejection fails the step.")
                .param(Param.optional("message", ParamType.STRING, "What is to be decided."))
                .output("approved", "Whether it was approved.")
                .output("by", "Who decided.")
                .output("comment", "Their comment, or an empty string.")
                .build();
    }

    @Override
    public CompletableFuture<Map<String, @Nullable Object>> run(FlowCall call) {
        return call.awaitSignal(
                        Signal.approval(call.path()) + "@" + call.attempt(),
                        () -> call.params().get("message") instanceof String message
                                ? "approval: " + message
                                : "approval",
                        false)
                .thenApply(FlowApprovalAction::outputOf);
    }

    private static Map<String, @Nullable Object> outputOf(Signal decision) {
        boolean approved = Objects.equals(decision.data().get("approved"), true);
        String comment = String.valueOf(decision.data().get("comment"));
        Map<String, @Nullable Object> output =
                Values.ordered("approved", approved, "by", decision.actor(), "comment", comment);
        if (!approved) {
            throw ActionException.permanent(
                            "rejected by " + decision.actor() + (comment.isEmpty() ? "" : ": " + comment))
                    .withOutput(output);
        }
        return output;
    }
}
