package dev.mantle.application.view;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.StepExecution;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Keeps the steps of the executions that people are watching, so that each update reads only what is new. */
final class WatchedExecutionCache {
    private final Function<ExecutionId, ExecutionFeed> feeds;
    private final Cache<ExecutionId, Followed> followed = CacheBuilder.newBuilder()
            .maximumSize(16)
            .expireAfterAccess(Duration.ofMinutes(1))
            .softValues()
            .build();

    WatchedExecutionCache(Function<ExecutionId, ExecutionFeed> feeds) {
        this.feeds = feeds;
    }

    /** In the order in which they began. */
    List<StepExecution> of(ExecutionId id) {
        Followed execution =
                followed.asMap().computeIfAbsent(id, absent -> new Followed(feeds.apply(id), new LinkedHashMap<>()));
        synchronized (execution) {
            execution.feed().next().steps().forEach(step -> execution.steps().put(step.path(), step));
            return List.copyOf(execution.steps().values());
        }
    }

    private record Followed(ExecutionFeed feed, Map<String, StepExecution> steps) {}
}
