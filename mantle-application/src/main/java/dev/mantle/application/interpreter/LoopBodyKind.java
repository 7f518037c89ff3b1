package dev.mantle.application.interpreter;

import dev.mantle.domain.definition.Step;

/** How a round of a loop is journaled and shown, which depends on the kind of the step's body. */
enum LoopBodyKind {
    /** The round is journaled like a step, and its result is its output. */
    ACTION,
    /** The round's end is a decision, and its result is the template's output. */
    TEMPLATE,
    /** The round's end is a decision, and its result is a map of its steps' results. */
    BLOCK;

    static LoopBodyKind of(Step step) {
        return step.body().match(call -> ACTION, template -> TEMPLATE, sequence -> BLOCK, graph -> BLOCK);
    }
}
