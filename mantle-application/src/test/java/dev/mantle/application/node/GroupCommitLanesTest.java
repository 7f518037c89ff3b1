package dev.mantle.application.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.concurrent.EngineThreads;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.LazyEntryData;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.Node;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class GroupCommitLanesTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final CompletableFuture<Void> underWay = new CompletableFuture<>();
    private final CompletableFuture<Void> goOn = new CompletableFuture<>();
    private final GroupCommitLanes writers = new GroupCommitLanes(new SlowAtFirst(), null, null, new DatabaseRetry());

    @Test
    void whileACommitIsUnderWayTheOtherLaneWritesButNothingOfTheSameExecutionOvertakes() {
        try (EngineThreads threads = new EngineThreads()) {
            writers.start(threads);
            CompletableFuture<JournalStore.WriteResult> slow = write(0, 1);
            assertThat(underWay).succeedsWithin(PATIENCE);

            CompletableFuture<JournalStore.WriteResult> nextClaim = write(0, 2);

            assertThat(write(1, 1)).succeedsWithin(PATIENCE);
            assertThat(nextClaim).isNotDone();
            goOn.complete(null);
            assertThat(slow).succeedsWithin(PATIENCE);
            assertThat(nextClaim).succeedsWithin(PATIENCE).isEqualTo(JournalStore.WriteResult.COMMITTED);
        }
    }

    private CompletableFuture<JournalStore.WriteResult> write(int execution, long epoch) {
        ExecutionId id = new ExecutionId(new UUID(0, execution));
        CompletableFuture<JournalStore.WriteResult> answer =
                writers.laneOf(id).add(new Checkpoint(new Lease(id, epoch), 0, List.of(), List.of(), null));
        writers.laneOf(id).writeSoon();
        return answer;
    }

    private final class SlowAtFirst implements JournalStore {
        @Override
        public List<WriteResult> write(List<Checkpoint> checkpoints, Node node) {
            if (underWay.complete(null)) {
                goOn.join();
            }
            return Collections.nCopies(checkpoints.size(), WriteResult.COMMITTED);
        }

        @Override
        public List<PageEntry> readPage(ExecutionId id, int skipped, long dataBytes) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Optional<Map<String, Object>> readData(LazyEntryData.Address address) {
            throw new UnsupportedOperationException();
        }
    }
}
