package dev.mantle.application.interpreter;

import dev.mantle.domain.definition.Step;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StepResult;
import java.util.List;

/** Makes the results of finished steps known again from the journal, without walking them. */
final class ResultRestorer {
    private final JournalState journal;

    ResultRestorer(JournalState journal) {
        this.journal = journal;
    }

    StepResult restore(Step step, StepFrame frame) {
        StepResult result = journal.at(frame.path()).result().orElseThrow();
        restoreAll(step.pre().steps(), frame.at(frame.path().pre()));
        if (step.loop() == null) {
            restoreAll(step.members(), frame);
        } else {
            result = new LoopRounds(journal, step, frame).fromJournal(result);
        }
        frame.publish(step, result, journal);
        return result;
    }

    void restoreAll(List<Step> steps, StepFrame list) {
        for (Step step : steps) {
            StepPath first = list.path().child(step.name());
            for (int visit = 1; journal.at(first.visit(visit)).status().isFinished(); visit++) {
                restore(step, list.at(first.visit(visit)));
                restoreAll(step.post().steps(), list.at(first.visit(visit).post()));
            }
        }
    }
}
