package dev.mantle.application.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.mantle.application.heap.NodeMemory;
import dev.mantle.application.settings.EngineSettings;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class LeaseRegistryTest {
    @Test
    void anExecutionThatIsLeftPendingWhileAClaimHasAllTheRoomMakesThePollerLookAgain() {
        PollWakeup nudge = new PollWakeup();
        LeaseRegistry holdings = new LeaseRegistry(
                EngineSettings.defaults(), null, null, new NodeMemory(EngineSettings.defaults()), nudge);
        assertThat(holdings.reserve(Integer.MAX_VALUE))
                .isEqualTo(EngineSettings.defaults().capacity());

        holdings.pollIfRoom();

        assertTimeoutPreemptively(Duration.ofSeconds(30), () -> nudge.await(Duration.ofDays(1)));
    }
}
