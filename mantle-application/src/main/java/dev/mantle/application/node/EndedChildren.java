package dev.mantle.application.node;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.primitives.Ints;
import dev.mantle.application.heap.NodeMemory;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/**
 * Hands a small child execution that has ended on this node to its parent on this node, which saves reading it back.
 * Anything may be missing here, and the parent then reads the database.
 */
@Singleton
public final class EndedChildren {
    private static final int MAX_CHILD_BYTES = 16 << 10;
    private static final int OVERHEAD_BYTES = 128;
    private static final int SHARES_OF_HEAP = 64;
    private static final Duration MAX_AGE = Duration.ofMinutes(1);

    private final Cache<ExecutionId, Execution> children;

    @Inject
    EndedChildren(EngineSettings settings) {
        children = CacheBuilder.newBuilder()
                .concurrencyLevel(1)
                .maximumWeight(settings.heapBytes() / SHARES_OF_HEAP / NodeMemory.BYTES_PER_JSON_BYTE)
                .<ExecutionId, Execution>weigher((id, child) -> bytesOf(child))
                .expireAfterWrite(MAX_AGE)
                .build();
    }

    void add(Execution child) {
        if (bytesOf(child) <= MAX_CHILD_BYTES) {
            children.put(child.id(), child);
        }
    }

    public Optional<Execution> take(ExecutionId id) {
        return Optional.ofNullable(children.asMap().remove(id));
    }

    /** Stops counting once it is over the limit. */
    private static int bytesOf(Execution child) {
        long bytes = OVERHEAD_BYTES
                + Values.size(Arrays.asList(child.inputs(), child.outputs(), child.error()), MAX_CHILD_BYTES);
        for (StepExecution step : child.steps()) {
            if (bytes > MAX_CHILD_BYTES) {
                break;
            }
            bytes += OVERHEAD_BYTES * (1L + step.failedAttempts().size())
                    + Values.size(Arrays.asList(step.params(), step.output(), step.error()), MAX_CHILD_BYTES);
        }
        return Ints.saturatedCast(bytes);
    }
}
