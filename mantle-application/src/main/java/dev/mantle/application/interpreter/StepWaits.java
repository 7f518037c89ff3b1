package dev.mantle.application.interpreter;

import dev.mantle.application.action.WaitCancelledException;
import dev.mantle.domain.store.Signal;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The ways in which a branch waits. Each may suspend the execution, and is then met again on replay. */
final class StepWaits {
    private final Run run;

    StepWaits(Run run) {
        this.run = run;
    }

    void until(Instant due, CancelScope stop) throws WaitCancelledException {
        // After a long absence both times may have passed, and the earlier one counts.
        while (run.now().isBefore(due) || due.isAfter(stop.deadline())) {
            park(due.isBefore(stop.deadline()) ? due : stop.deadline(), stop, null, false);
        }
    }

    Signal forSignal(String key, CancelScope stop, boolean expectedSoon) throws WaitCancelledException {
        while (true) {
            Optional<Signal> signal =
                    run.inbox().find(key).filter(found -> !found.at().isAfter(stop.deadline()));
            if (signal.isPresent()) {
                return signal.get();
            }
            park(stop.deadline(), stop, key, expectedSoon);
        }
    }

    private void park(Instant due, CancelScope stop, @Nullable String signal, boolean expectedSoon)
            throws WaitCancelledException {
        run.scheduler().throwIfSuspended();
        if (stop.isStopped(run.now())) {
            throw new WaitCancelledException();
        }
        run.recorder().commitSoon();
        Scheduler.Waiter waiter = run.scheduler().waiter(due, expectedSoon);
        Runnable wake = waiter::wake;
        stop.listen(wake);
        Optional.ofNullable(signal).ifPresent(key -> run.inbox().listen(key, wake));
        waiter.await();
        Optional.ofNullable(signal).ifPresent(run.inbox()::forget);
        stop.forget(wake);
        run.scheduler().throwIfSuspended();
    }
}
