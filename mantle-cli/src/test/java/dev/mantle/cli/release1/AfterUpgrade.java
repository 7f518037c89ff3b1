package dev.mantle.cli.release1;

import static dev.mantle.cli.release1.HistoryListing.line;

import dev.mantle.application.Mantle;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.RunRequest;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.workflow.Applied;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finishes the work that {@link BeforeUpgrade} left, and lists the results. */
final class AfterUpgrade {
    private final Mantle mantle;
    private final Executions executions;
    private final List<String> results = new ArrayList<>();

    AfterUpgrade(Mantle mantle) {
        this.mantle = mantle;
        this.executions = new Executions(mantle);
    }

    List<String> finish(Path recording) throws IOException {
        useWhatWasStored(recording);
        repeatRequests();
        steerExecutions();
        executions.awaitCount("follower", 1);
        executions.awaitCount("scheduled", 2);
        executions.awaitCount("orders", 3);
        mantle.history().list(ExecutionQuery.latest(100)).stream()
                .map(ExecutionSummary::workflow)
                .distinct()
                .sorted()
                .flatMap(workflow -> executions.of(workflow).stream())
                .map(executions::awaitEnd)
                .forEach(this::addOutcome);
        return results;
    }

    private void useWhatWasStored(Path recording) throws IOException {
        for (String key : Files.readAllLines(recording.resolve("api-keys.txt"))) {
            results.add(line(
                    "key",
                    mantle.keys()
                            .authenticate("mk_" + key)
                            .map(found -> List.of(found.name(), found.role()))
                            .orElse(null)));
        }
        results.add(line(
                "new versions",
                mantle.workflows().apply(BeforeUpgrade.appliedFiles(recording.resolve("workflows"))).stream()
                        .filter(Applied::created)
                        .map(Applied::name)
                        .toList()));
    }

    private void repeatRequests() {
        Execution first = executions.of("finished").get(0);
        for (String key : List.of("delivery-1", "delivery-2")) {
            Delivery delivery = mantle.triggers().fire(executions.trigger("push"), BeforeUpgrade.pushEvent(key, "new"));
            results.add(line(key, delivery.status(), first.id().equals(delivery.execution())));
        }
        results.add(line(
                "backfill",
                mantle.triggers().backfill("scheduled", BeforeUpgrade.BACKFILL_FROM, BeforeUpgrade.BACKFILL_TO).stream()
                        .map(Delivery::status)
                        .toList()));
        Execution looping = executions.of("looping").get(0);
        Execution repeated = mantle.executions().start(RunRequest.of("looping").withIdempotencyKey("order-1"));
        results.add(line("order-1", repeated.id().equals(looping.id())));
    }

    private void steerExecutions() {
        Execution asleep = executions.of("cancelled").get(1);
        results.add(line("asleep", asleep.status()));
        mantle.executions().cancel(asleep.id());
        mantle.executions().approve(executions.of("parent").get(0).id(), "ask", "fine");
        Stream.of("failed", "failed-parent")
                .forEach(workflow -> mantle.executions()
                        .resume(executions.of(workflow).get(0).id()));
    }

    private void addOutcome(Execution done) {
        results.add(line(done.workflow(), done.status(), done.outputs()));
        done.step("on_failure/repair").ifPresent(hook -> results.add(line("hook", done.error(), hook.output())));
    }
}
