package dev.mantle.domain.definition;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryPolicyTest {
    @ParameterizedTest
    @CsvSource({
        "FIXED, 4, 2",
        "LINEAR, 1, 2",
        "LINEAR, 4, 8",
        "EXPONENTIAL, 1, 2",
        "EXPONENTIAL, 4, 16",
        "EXPONENTIAL, 6, 60",
        "EXPONENTIAL, 2000000000, 60"
    })
    void theDelayGrowsUpToTheMost(RetryPolicy.Backoff backoff, int attempt, long seconds) {
        assertThat(retry(backoff, 0).delayAfter(attempt, 1, Duration.ZERO)).hasSeconds(seconds);
    }

    @Test
    void jitterShortensTheDelayByAtMostItsShare() {
        RetryPolicy retry = retry(RetryPolicy.Backoff.FIXED, 0.25);

        assertThat(retry.delayAfter(1, 0, Duration.ZERO)).hasMillis(2_000);
        assertThat(retry.delayAfter(1, 1, Duration.ZERO)).hasMillis(1_500);
    }

    @Test
    void aLongerWaitThatTheOtherSideAsksForIsHonoured() {
        RetryPolicy retry = retry(RetryPolicy.Backoff.FIXED, 0);

        assertThat(retry.delayAfter(1, 0, Duration.ofHours(1))).hasHours(1);
        assertThat(retry.delayAfter(1, 0, Duration.ofSeconds(1))).hasSeconds(2);
    }

    private static RetryPolicy retry(RetryPolicy.Backoff backoff, double jitter) {
        return new RetryPolicy(9, backoff, Duration.ofSeconds(2), Duration.ofMinutes(1), jitter, null);
    }
}
