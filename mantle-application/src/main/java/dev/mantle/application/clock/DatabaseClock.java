package dev.mantle.application.clock;

import com.fasterxml.uuid.Generators;
import com.fasterxml.uuid.NoArgGenerator;
import com.fasterxml.uuid.UUIDClock;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The database's time, without a query for each reading. Between measurements it advances with the JVM's monotonic
 * timer, so a jump of the machine's clock does not move it. Until the first measurement it shows the machine's time.
 */
public final class DatabaseClock extends Clock {
    /** A correction backwards of up to this much is made by running slower. A larger one is made at once. */
    private static final Duration MAX_GRADUAL_CORRECTION = Duration.ofSeconds(5);

    /** During a gradual correction, the clock loses one part in this many. */
    private static final int SLOWDOWN = 10;

    private final Clock machine;
    private final LongSupplier nanoTime;
    private Instant anchor;
    private long anchorNanos;
    private long nanosToLose;
    private boolean measured;

    DatabaseClock(Clock machine, LongSupplier nanoTime) {
        this.machine = machine;
        this.nanoTime = nanoTime;
        this.anchor = machine.instant();
        this.anchorNanos = nanoTime.getAsLong();
    }

    /** The same moment by the {@link MachineClock}, for code that compares it with {@code Instant.now()}. */
    public static Instant toMachineTime(Clock engineClock, Instant time) {
        return engineClock instanceof DatabaseClock following ? time.plus(following.skew()) : time;
    }

    /** Ids sort by their time, so all nodes take it from the database. A clock given to the builder may stand still. */
    public static NoArgGenerator idGenerator(Clock engineClock) {
        Clock source = engineClock instanceof DatabaseClock ? engineClock : Clock.systemUTC();
        return Generators.timeBasedEpochGenerator(null, new UUIDClock() {
            @Override
            public long currentTimeMillis() {
                return source.millis();
            }
        });
    }

    @Override
    public synchronized Instant instant() {
        return timeAt(nanoTime.getAsLong());
    }

    /** How far the machine's clock is ahead of this one. It is negative if the machine's is behind. */
    Duration skew() {
        return Duration.between(instant(), machine.instant());
    }

    /**
     * Corrects this clock by one query. The database read its time at some point during the round trip, so only an error
     * that the round trip cannot explain is corrected, and a slow answer does no harm.
     */
    void measure(Supplier<Instant> databaseTime) {
        long sent = nanoTime.getAsLong();
        Instant answer = databaseTime.get();
        synchronized (this) {
            long received = nanoTime.getAsLong();
            Instant now = timeAt(received);
            Duration ahead = Duration.between(answer.plusNanos(received - sent), now);
            anchor = now;
            anchorNanos = received;
            nanosToLose = 0;
            if (now.isBefore(answer)) {
                anchor = answer;
            } else if (!ahead.isNegative()) {
                if (measured && ahead.compareTo(MAX_GRADUAL_CORRECTION) <= 0) {
                    nanosToLose = ahead.toNanos();
                } else {
                    anchor = answer;
                }
            }
            measured = true;
        }
    }

    private Instant timeAt(long nanos) {
        long elapsed = nanos - anchorNanos;
        return anchor.plusNanos(elapsed - Math.min(nanosToLose, elapsed / SLOWDOWN));
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        InstantSource source = () -> instant();
        return source.withZone(zone);
    }
}
