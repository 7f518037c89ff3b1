package dev.mantle.domain.value;

/**
 * The limits that can be configured.
 *
 * @param definitionBytes the size of a workflow file together with the files that it names
 * @param steps the number of steps in a workflow, with its templates filled in
 * @param outputBytes the size of one step's output
 * @param workflowDepth the levels of sub-workflows below an execution
 * @param executionBytes the size of one execution's journal
 */
public record Limits(long definitionBytes, int steps, long outputBytes, int workflowDepth, long executionBytes) {
    public static final Limits DEFAULT = new Limits(2 << 20, 2_000, 10 << 20, 10, 1L << 30);
}
