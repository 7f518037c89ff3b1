package dev.mantle.application.workflow;

import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.workflow.Problem;
import java.util.List;

/** A check that needs more than the file, and so is made at {@code apply} and not at {@code validate}. */
public interface ApplyRule {
    List<Problem> check(Workflow workflow);
}
