package dev.mantle.application.interpreter;

import dev.mantle.domain.journal.JournalState;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets the branches of one execution take turns. A branch holds the turn while it interprets, and gives it up only to
 * call an action, to commit or to wait, so the interpreter needs no other locking and whatever a branch journals in one
 * turn is committed together. When every branch waits and none will wake soon, the execution is suspended.
 */
final class Scheduler {
    /** A clock that was handed in may jump, so a timed wait looks at it this often. */
    private static final Duration LONGEST_NAP = Duration.ofSeconds(1);

    private final ReentrantLock turn = new ReentrantLock();
    private final TreeSet<Waiter> waiters = new TreeSet<>(
            Comparator.<Waiter, Instant>comparing(waiter -> waiter.due).thenComparingLong(waiter -> waiter.number));
    private final Executor threads;
    private final Clock clock;
    private final SuspendPolicy pace;
    private final JournalState journal;
    private int busy = 1;
    private int expectingSoon;
    private long waits;
    private boolean suspended;
    private @Nullable Instant idleUntil;

    Scheduler(Executor threads, Clock clock, SuspendPolicy pace, JournalState journal) {
        this.threads = threads;
        this.clock = clock;
        this.pace = pace;
        this.journal = journal;
    }

    <T> T inTurn(Supplier<T> work) {
        turn.lock();
        try {
            return work.get();
        } finally {
            turn.unlock();
        }
    }

    void runInTurn(Runnable work) {
        turn.lock();
        try {
            work.run();
        } finally {
            turn.unlock();
        }
    }

    /** Lets other branches take turns during the work. The execution does not count as waiting meanwhile. */
    <T> T outOfTurn(Supplier<T> work) {
        turn.unlock();
        try {
            return work.get();
        } finally {
            turn.lock();
        }
    }

    /** Starts a branch, and returns after its first turn, so that branches begin in the order of their forking. */
    void fork(Runnable branch) {
        Condition begun = turn.newCondition();
        AtomicBoolean hasBegun = new AtomicBoolean();
        threads.execute(() -> runInTurn(() -> {
            busy++;
            hasBegun.set(true);
            begun.signal();
            try {
                branch.run();
            } finally {
                busy--;
            }
        }));
        while (!hasBegun.get()) {
            begun.awaitUninterruptibly();
        }
    }

    /** A wait that ends at {@code due}, or never for {@link Instant#MAX}, unless it is woken first. */
    Waiter waiter(Instant due, boolean expectedSoon) {
        return new Waiter(due, expectedSoon);
    }

    /** Wakes every waiting branch, and from now on makes each unwind before it starts or waits for anything. */
    void suspend() {
        suspended = true;
        List.copyOf(waiters).forEach(Waiter::wake);
    }

    boolean isSuspended() {
        return suspended;
    }

    void throwIfSuspended() {
        if (suspended) {
            throw new Suspension();
        }
    }

    /** If the execution was suspended for having nothing to do: when it next has, or {@link Instant#MAX}. */
    Optional<Instant> idleUntil() {
        return Optional.ofNullable(idleUntil);
    }

    /** With every branch waiting: the time at which to suspend unless something wakes first. */
    private Instant stayUntil() {
        Waiter next = waiters.first();
        Instant now = clock.instant();
        Duration patience = pace.maxTimerWait(journal.length());
        if (!next.due.isAfter(now) || (!next.due.equals(Instant.MAX) && expectingSoon == 0 && pace.skipTo(next.due))) {
            next.wake();
            return Instant.MAX;
        } else if (!next.due.isAfter(now.plus(patience))) {
            return Instant.MAX;
        }
        boolean onlyTimeEndsIt = waiters.size() == 1 && !next.due.equals(Instant.MAX) && expectingSoon == 0;
        return onlyTimeEndsIt ? now : now.plus(expectingSoon > 0 ? patience : pace.maxSignalWait(journal.length()));
    }

    /** One wait of one branch. */
    final class Waiter {
        private final Condition woken = turn.newCondition();
        private final Instant due;
        private final boolean expectedSoon;
        private long number;

        private Waiter(Instant due, boolean expectedSoon) {
            this.due = due;
            this.expectedSoon = expectedSoon;
        }

        void wake() {
            if (waiters.remove(this)) {
                busy++;
                expectingSoon -= expectedSoon ? 1 : 0;
                woken.signal();
            }
        }

        /** Gives up the turn until the wait is due or woken. The last branch to wait sees to the suspension. */
        void await() {
            number = ++waits;
            waiters.add(this);
            expectingSoon += expectedSoon ? 1 : 0;
            busy--;
            Instant suspendAt = busy == 0 && !suspended ? stayUntil() : Instant.MAX;
            long stayEnds = System.nanoTime() + (suspendAt.equals(Instant.MAX) ? 0 : nanosUntil(suspendAt));
            boolean watching = !suspendAt.equals(Instant.MAX);
            while (waiters.contains(this)) {
                watching &= busy == 0 && number == waits;
                if (!clock.instant().isBefore(due)) {
                    wake();
                } else if (watching && stayEnds - System.nanoTime() <= 0) {
                    idleUntil = waiters.first().due;
                    suspend();
                } else {
                    nap(watching ? stayEnds - System.nanoTime() : Long.MAX_VALUE);
                }
            }
        }

        @SuppressWarnings("WaitNotInLoop") // The loop is in await().
        private void nap(long longest) {
            long nanos = due.equals(Instant.MAX)
                    ? longest
                    : Math.min(longest, Math.min(nanosUntil(due), LONGEST_NAP.toNanos()));
            try {
                long unused = woken.awaitNanos(nanos);
            } catch (InterruptedException e) {
                // Branches are stopped through their Stop; an interrupt here is one that an action left behind.
            }
        }

        private long nanosUntil(Instant time) {
            return TimeUnit.NANOSECONDS.convert(Duration.between(clock.instant(), time));
        }
    }
}
