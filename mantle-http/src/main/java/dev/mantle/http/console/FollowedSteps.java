package dev.mantle.http.console;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.mantle.application.view.ExecutionFeed;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.JournalStore;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the steps of the executions that people are watching, so that each update reads only what is new. */
@Singleton
final class FollowedSteps {
    private final ExecutionStore store;
    private final JournalStore journal;
    private final Cache<ExecutionId, Followed> followed = CacheBuilder.newBuilder()
            .maximumSize(16)
            .expireAfterAccess(Duration.ofMinutes(1))
            .softValues()
            .build();

    @Inject
    FollowedSteps(ExecutionStore store, JournalStore journal) {
        this.store = store;
        this.journal = journal;
    }

    /** In the order in which they began. */
    List<StepExecution> of(ExecutionId id) {
        Followed execution = followed.asMap()
                .computeIfAbsent(
                        id, absent -> new Followed(new ExecutionFeed(store, journal, id), new LinkedHashMap<>()));
        synchronized (execution) {
            execution.feed().next().steps().forEach(step -> execution.steps().put(step.path(), step));
            return List.copyOf(execution.steps().values());
        }
    }

    private record Followed(ExecutionFeed feed, Map<String, StepExecution> steps) {}
}
