package dev.mantle.domain.execution;

import dev.mantle.domain.Internal;

/**
 * The result of a request to cancel.
 *
 * @param accepted false if the execution had ended, or ended in another way first
 * @param execution unfinished if its steps or hooks take long to stop; it ends as cancelled unless its last hooks had
 *     already begun
 */
public record Cancellation(boolean accepted, ExecutionSummary execution) {

    @Internal
    public Cancellation {}
}
