package dev.mantle.application.workflow.compiler;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.domain.expression.VariableReference;

/** One thing that is read, with where that is written. */
record VariableUse(VariableReference reference, EvaluationPhase moment, DocumentField at) {}
