package dev.mantle.http.console;

import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.service.HistoryService;
import dev.mantle.application.service.TriggerService;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.execution.Approval;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.value.Values;
import dev.mantle.http.console.picture.Chart;
import dev.mantle.http.console.picture.Period;
import dev.mantle.http.server.Endpoint;
import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Routes;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How things are going, and what needs someone. */
final class OverviewPage implements Routes {
    private static final int ROWS = 6;

    /** Finding an approval reads a journal, so only this many of the newest executions of a status are looked at. */
    private static final int MOST_WAITING = 100;

    private static final int MOST_RUNNING = 10;

    private final HistoryService history;
    private final ExecutionService executions;
    private final ExecutionStore store;
    private final WorkflowService workflows;
    private final TriggerService triggers;
    private final Clock clock;
    private final Pages pages;

    @Inject
    OverviewPage(
            HistoryService history,
            ExecutionService executions,
            ExecutionStore store,
            WorkflowService workflows,
            TriggerService triggers,
            Clock clock,
            Pages pages) {
        this.history = history;
        this.executions = executions;
        this.store = store;
        this.workflows = workflows;
        this.triggers = triggers;
        this.clock = clock;
        this.pages = pages;
    }

    @Override
    public List<Endpoint> endpoints() {
        return List.of(Endpoint.get("/", Role.VIEWER, this::show).asPage());
    }

    private void show(Exchange exchange) {
        if (history.list(ExecutionQuery.latest(1)).isEmpty() && triggers.list().isEmpty()) {
            pages.render(
                    exchange,
                    "welcome",
                    Values.ordered("applied", !workflows.list().isEmpty()));
            return;
        }
        Period period = exchange.query("period", Period::parse).orElse(Period.DAY);
        Instant since = period.startBefore(clock.instant());
        List<ExecutionSummary> waiting = newest(ExecutionStatus.WAITING, null, MOST_WAITING + 1);
        pages.render(
                exchange,
                "overview",
                Values.ordered(
                        "chart", Chart.of(period, since, store.activity(since, period.slot())),
                        "stats", history.stats(null, since),
                        "failures", newest(ExecutionStatus.FAILED, since, ROWS),
                        "approvals",
                                approvalsIn(Stream.concat(
                                        waiting.stream().limit(MOST_WAITING),
                                        newest(ExecutionStatus.RUNNING, null, MOST_RUNNING).stream())),
                        "moreWaiting", waiting.size() > MOST_WAITING,
                        "troubled",
                                triggers.list().stream()
                                        .filter(trigger -> trigger.lastError() != null)
                                        .toList()));
    }

    private List<Map.Entry<ExecutionSummary, Approval>> approvalsIn(Stream<ExecutionSummary> unfinished) {
        return unfinished
                .flatMap(execution -> executions.approvals(execution.id()).stream()
                        .filter(approval -> approval.execution().equals(execution.id()))
                        .limit(ROWS)
                        .map(approval -> Map.entry(execution, approval)))
                .toList();
    }

    private List<ExecutionSummary> newest(ExecutionStatus status, @Nullable Instant since, int limit) {
        return history.list(ExecutionQuery.latest(limit).withStatus(status).since(since));
    }
}
