package dev.mantle.application.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.NodeStore;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

public abstract class NodeStoreContract extends StoreContract {
    private static final Duration VALID = Duration.ofHours(1);

    private NodeStore nodes() {
        return port(NodeStore.class);
    }

    @Test
    void itsTimeAdvances() {
        Instant first = nodes().now();

        assertThat(first).isAfter(T0);
        assertThat(nodes().now()).isAfter(first);
    }

    @Test
    void aWorkerCountsUntilItsHeartbeatExpiresOrItIsRemoved() {
        ExecutionId id = pending(request());
        assertThat(nodes().hasWorkerFor(id)).isFalse();

        nodes().heartbeat(node, Set.of(), VALID);
        assertThat(nodes().hasWorkerFor(id)).isTrue();
        assertThat(nodes().hasWorkerFor(ended(request(), ExecutionStatus.COMPLETED, T0)))
                .isFalse();

        nodes().heartbeat(node, Set.of(), Duration.ZERO);
        assertThat(nodes().hasWorkerFor(id)).isFalse();

        nodes().heartbeat(node, Set.of(), VALID);
        nodes().heartbeat(other, Set.of(), VALID);
        nodes().remove(other);
        assertThat(nodes().hasWorkerFor(id)).isTrue();
        nodes().remove(node);
        assertThat(nodes().hasWorkerFor(id)).isFalse();
    }

    @Test
    void aWorkerCountsForExactlyTheExecutionsThatItCanClaim() {
        Set<String> actions = Set.of("a/one", "plugin/*");
        List<ExecutionId> claimable = List.of(
                pending(request().needing("a/one")),
                pending(request().needing("a/one", "plugin/any")),
                pending(request().pinnedTo(node.host())));
        List<ExecutionId> others = List.of(
                pending(request().needing("a/one", "a/two")), pending(request().pinnedTo(other.host())));
        nodes().heartbeat(node, Set.of("a/one", "a/two"), VALID);

        nodes().heartbeat(node, actions, VALID);

        assertThat(claimable).allMatch(nodes()::hasWorkerFor);
        assertThat(others).noneMatch(nodes()::hasWorkerFor);
        assertThat(claim(new LeaseStore.ClaimFilter(actions, Set.of(), Integer.MAX_VALUE, 10), at(100)))
                .isEqualTo(claimable);
    }
}
