package dev.mantle.application.interpreter;

import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.journal.StepPath;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs how a condition came out. Other results may hold secrets, and are logged as params and outputs, masked. */
final class ConditionLog {
    private static final Logger LOG = LoggerFactory.getLogger(ConditionLog.class);

    private ConditionLog() {}

    static void write(ExecutionSummary execution, StepPath path, Expression condition, boolean held) {
        if (LOG.isDebugEnabled()) {
            LOG.atDebug()
                    .addKeyValue("workflow", execution.workflow())
                    .addKeyValue("execution_id", execution.id().toString())
                    .addKeyValue("step", path.name())
                    .addKeyValue("path", path.value())
                    .addKeyValue("expression", condition.source())
                    .addKeyValue("result", held)
                    .log("condition evaluated");
        }
    }
}
