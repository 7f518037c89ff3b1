package dev.mantle.application.node;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * The tries of one write. It tells a write that is too large for the database's {@code statement_timeout} from one that
 * timed out because of a lock or a stall. The first is refused, so that {@link GroupCommit} splits its batch. The second
 * stays an {@link UnavailableException}, and is retried.
 */
final class StatementTimeoutGuard<T, R> implements Supplier<R> {
    /** A single timeout may be the end of a stall, so it is not enough to refuse an item for good. */
    private static final int TIMEOUTS_TO_REFUSE = 2;

    private final List<T> batch;
    private final ToLongFunction<T> size;
    private final Supplier<R> write;
    private final Runnable emptyWrite;
    private int timeouts;

    /** @param emptyWrite takes the locks that the write takes, but has no data. If it succeeds, nothing is stalled. */
    StatementTimeoutGuard(List<T> batch, ToLongFunction<T> size, Supplier<R> write, Runnable emptyWrite) {
        this.batch = batch;
        this.size = size;
        this.write = write;
        this.emptyWrite = emptyWrite;
    }

    @Override
    public R get() {
        try {
            return write.get();
        } catch (UnavailableException e) {
            long bytes = e.isStatementTimeout() ? batch.stream().mapToLong(size).sum() : 0;
            boolean looksTooLarge = bytes >= GroupCommit.LARGE_BYTES && databaseIsResponsive();
            timeouts = looksTooLarge ? timeouts + 1 : 0;
            if (looksTooLarge && (batch.size() > 1 || timeouts >= TIMEOUTS_TO_REFUSE)) {
                throw new MantleException(
                        "the database could not store " + (bytes >> 20) + " MiB or more within its statement_timeout;"
                                + " raise statement_timeout, or store less data in one step",
                        e.getCause());
            }
            throw e;
        }
    }

    private boolean databaseIsResponsive() {
        try {
            emptyWrite.run();
            return true;
        } catch (UnavailableException stalled) {
            return false;
        }
    }
}
