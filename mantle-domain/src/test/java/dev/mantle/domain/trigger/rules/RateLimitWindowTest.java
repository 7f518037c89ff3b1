package dev.mantle.domain.trigger.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.trigger.RateLimit;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RateLimitWindowTest {
    private static final Instant START = Instant.parse("2027-01-01T00:00:00Z");
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final RateLimitWindow shared = new RateLimitWindow(List.of());

    @Test
    void oneTriggersBacklogLeavesTheRestOfASharedLimitToOthers() {
        RateLimit all = new RateLimit(30, MINUTE);
        for (int event = 0; event < 45; event++) {
            shared.takeShared(START.plus(MINUTE.multipliedBy(event / 6)), all, START);
        }

        assertThat(shared.nextShared(all, START)).isEqualTo(START);
    }

    @Test
    void noPeriodHoldsMoreThanASharedLimitWhateverTheOrderOfTheTimes() {
        RateLimit all = new RateLimit(5, MINUTE);
        Random random = new Random(1);
        List<Instant> taken = new ArrayList<>();
        Instant now = START;
        for (int event = 0; event < 500; event++) {
            now = now.plusSeconds(random.nextInt(25));
            Instant from = now.plusSeconds(random.nextInt(3) * 100L);
            Instant due = shared.nextShared(all, from);
            assertThat(due).isAfterOrEqualTo(from);
            shared.takeShared(due, all, now);
            taken.add(due);
        }

        taken.sort(null);
        for (int first = 0; first + all.count() < taken.size(); first++) {
            assertThat(taken.get(first + all.count()))
                    .isAfterOrEqualTo(taken.get(first).plus(MINUTE));
        }
    }
}
