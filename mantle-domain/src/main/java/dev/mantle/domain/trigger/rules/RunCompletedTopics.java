package dev.mantle.domain.trigger.rules;

import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.trigger.Trigger;
import java.util.List;

/** The topics to which a {@code run_completed} trigger subscribes. The stores match ended executions by them. */
public final class RunCompletedTopics {
    public static final String TYPE = "run_completed";

    /** Stands for every workflow but the trigger's own. */
    public static final String ANY = "*";

    private RunCompletedTopics() {}

    /** Empty for a trigger of another type. */
    public static List<String> heardBy(Trigger trigger) {
        if (!trigger.type().equals(TYPE)) {
            return List.of();
        }
        List<ExecutionStatus> statuses = switch (trigger.text("status").orElse("success")) {
            case "error" -> List.of(ExecutionStatus.FAILED);
            case "both" -> List.of(ExecutionStatus.COMPLETED, ExecutionStatus.FAILED);
            default -> List.of(ExecutionStatus.COMPLETED);
        };
        return statuses.stream()
                .map(status -> trigger.text("workflow").orElse(ANY) + " " + status)
                .toList();
    }

    public static boolean matches(Trigger trigger, String workflow, ExecutionStatus status) {
        List<String> topics = trigger.paused() ? List.of() : heardBy(trigger);
        return topics.contains(workflow + " " + status)
                || (topics.contains(ANY + " " + status) && !workflow.equals(trigger.workflow()));
    }
}
