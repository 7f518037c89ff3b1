package dev.mantle.application.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseClockTest {
    private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

    private long nanos;
    private Duration machineOffset = Duration.ZERO;
    private Duration databaseOffset = Duration.ZERO;
    private final InstantSource machine = () -> START.plusNanos(nanos).plus(machineOffset);
    private final DatabaseClock clock = new DatabaseClock(machine.withZone(ZoneOffset.UTC), () -> nanos);

    private Instant databaseTime() {
        return START.plusNanos(nanos).plus(databaseOffset);
    }

    private void pass(Duration time) {
        nanos += time.toNanos();
    }

    @ParameterizedTest
    @ValueSource(ints = {-600, -1, 1, 600})
    void theFirstMeasurementSetsIt(int seconds) {
        databaseOffset = Duration.ofSeconds(seconds);

        clock.measure(this::databaseTime);
        pass(Duration.ofSeconds(1));

        assertThat(clock.instant()).isEqualTo(databaseTime());
        assertThat(clock.skew()).isEqualTo(databaseOffset.negated());
    }

    @Test
    void aJumpOfTheMachinesClockDoesNotMoveIt() {
        clock.measure(this::databaseTime);

        machineOffset = Duration.ofMinutes(10);

        assertThat(clock.instant()).isEqualTo(databaseTime());
        assertThat(clock.skew()).isEqualTo(machineOffset);
    }

    @Test
    void aSlowAnswerDoesNotMoveIt() {
        clock.measure(() -> {
            pass(Duration.ofSeconds(1));
            Instant answer = databaseTime();
            pass(Duration.ofSeconds(30));
            return answer;
        });
        pass(Duration.ofMinutes(1));

        assertThat(clock.instant()).isEqualTo(databaseTime());
    }

    @Test
    void aSmallCorrectionBackwardsOnlySlowsIt() {
        clock.measure(this::databaseTime);
        databaseOffset = Duration.ofSeconds(-3);

        for (int second = 0; second < 35; second++) {
            Instant before = clock.instant();
            if (second % 10 == 0) {
                clock.measure(this::databaseTime);
            }
            assertThat(clock.instant()).isEqualTo(before);
            pass(Duration.ofSeconds(1));
            assertThat(clock.instant()).isAfter(before);
        }

        assertThat(clock.instant()).isEqualTo(databaseTime());
    }

    @ParameterizedTest
    @ValueSource(ints = {-600, 1, 600})
    void otherCorrectionsAreMadeAtOnce(int seconds) {
        clock.measure(this::databaseTime);
        databaseOffset = Duration.ofSeconds(seconds);

        clock.measure(this::databaseTime);

        assertThat(clock.instant()).isEqualTo(databaseTime());
    }
}
