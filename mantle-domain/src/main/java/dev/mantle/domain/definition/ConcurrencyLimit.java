package dev.mantle.domain.definition;

/** {@code max_parallel_executions}. An execution over the limit is refused if {@code reject}, and else queued. */
public record ConcurrencyLimit(int max, boolean reject) {}
