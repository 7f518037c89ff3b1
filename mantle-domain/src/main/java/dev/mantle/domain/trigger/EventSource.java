package dev.mantle.domain.trigger;

/**
 * One type of trigger. A source only produces events; Mantle checks for duplicates, filters, limits, maps, records and
 * starts the execution. One that looks for events is a {@link PollingSource}. Any other hands them to {@code
 * TriggerService.fire}.
 */
public interface EventSource {
    /** Called once, when the engine starts. It should load nothing heavy. */
    SourceDeclaration declaration();
}
