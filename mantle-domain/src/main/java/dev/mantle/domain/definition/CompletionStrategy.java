package dev.mantle.domain.definition;

/** How the outcomes of a graph's steps, or of a loop's rounds, decide the outcome of the whole. */
public enum CompletionStrategy {
    ALL_SUCCEED,
    ANY_SUCCEED,
    BEST_EFFORT
}
