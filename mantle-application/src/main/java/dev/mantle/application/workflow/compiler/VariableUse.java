package dev.mantle.application.workflow.compiler;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.domain.expression.VariableReference;

/** A reference to a variable, with its position in the file and the phase in which it is evaluated. */
record VariableUse(VariableReference reference, EvaluationPhase phase, DocumentField at) {}
