package dev.mantle.http.console;

import dev.mantle.application.language.plan.SourceDiff;
import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.service.HistoryService;
import dev.mantle.application.service.TriggerService;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.domain.ConflictException;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.definition.Definitions;
import dev.mantle.domain.definition.Source;
import dev.mantle.domain.execution.ExecutionQuery;
import dev.mantle.domain.execution.RunRequest;
import dev.mantle.domain.trigger.TriggerStatus;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.WorkflowVersion;
import dev.mantle.http.console.view.Compiled;
import dev.mantle.http.console.view.Links;
import dev.mantle.http.console.view.Slice;
import dev.mantle.http.console.view.WorkflowSummary;
import dev.mantle.http.server.Endpoint;
import dev.mantle.http.server.Exchange;
import dev.mantle.http.server.Queries;
import dev.mantle.http.server.Refusal;
import dev.mantle.http.server.Routes;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The list of workflows, one workflow, and running it. */
final class WorkflowPages implements Routes {
    private static final int RECENT = 10;

    private final WorkflowService workflows;
    private final Definitions definitions;
    private final ExecutionService executions;
    private final HistoryService history;
    private final TriggerService triggers;
    private final Json json;
    private final Pages pages;

    @Inject
    WorkflowPages(
            WorkflowService workflows,
            Definitions definitions,
            ExecutionService executions,
            HistoryService history,
            TriggerService triggers,
            Json json,
            Pages pages) {
        this.workflows = workflows;
        this.definitions = definitions;
        this.executions = executions;
        this.history = history;
        this.triggers = triggers;
        this.json = json;
        this.pages = pages;
    }

    @Override
    public List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/workflows", Role.VIEWER, this::list).asPage(),
                Endpoint.get("/workflows/{name}", Role.VIEWER, exchange -> show(exchange, Map.of(), ""))
                        .asPage(),
                Endpoint.post("/workflows/{name}/run", Role.OPERATOR, this::run).asPage());
    }

    private void list(Exchange exchange) {
        String wanted = exchange.query("q").orElse("").strip().toLowerCase(Locale.ROOT);
        Slice<WorkflowVersion> slice = Slice.of(
                workflows.list().stream()
                        .filter(workflow ->
                                workflow.name().toLowerCase(Locale.ROOT).contains(wanted))
                        .toList(),
                exchange,
                "page",
                25);
        List<TriggerStatus> all = triggers.list();
        pages.render(
                exchange,
                "workflows",
                Values.ordered(
                        "slice",
                        slice,
                        "rows",
                        slice.rows().stream()
                                .map(version -> summarise(version, all))
                                .toList()));
    }

    private void show(Exchange exchange, Map<String, String> entered, String problem) {
        String name = exchange.part("name");
        List<WorkflowVersion> versions = workflows.versions(name);
        WorkflowVersion shown = exchange.query("version", text -> Queries.number(text, Integer.MAX_VALUE))
                .map(number -> workflows.get(name, number))
                .orElse(versions.get(0));
        String tab = exchange.query("tab")
                .filter(Set.of("source", "versions")::contains)
                .orElse("graph");
        pages.render(
                exchange,
                "workflow",
                Values.ordered(
                        "summary", summarise(shown, triggers.list()),
                        "versions", versions,
                        "tab", tab,
                        "changes",
                                tab.equals("versions") && shown.version() > 1
                                        ? SourceDiff.between(
                                                sourceOf(workflows.get(name, shown.version() - 1)),
                                                sourceOf(shown),
                                                json)
                                        : List.of(),
                        "entered", entered,
                        "problem", problem));
    }

    private void run(Exchange exchange) throws IOException {
        Form form = Form.of(exchange);
        RunRequest latest = RunRequest.of(exchange.part("name")).withInputs(form.inputs());
        RunRequest request = exchange.query("version", text -> Queries.number(text, Integer.MAX_VALUE))
                .map(latest::withVersion)
                .orElse(latest);
        try {
            pages.redirect(
                    exchange,
                    Links.execution(
                            executions.as(exchange.actor()).start(request).id()));
        } catch (InvalidInputException | ConflictException refused) {
            exchange.context().status(Refusal.statusOf(refused));
            show(exchange, form.inputs(), Refusal.messageOf(refused));
        }
    }

    private WorkflowSummary summarise(WorkflowVersion version, List<TriggerStatus> all) {
        return new WorkflowSummary(
                version,
                Compiled.of(() -> definitions.stored(version.name(), version.version())),
                all.stream()
                        .filter(status -> status.trigger().workflow().equals(version.name()))
                        .toList(),
                history.list(ExecutionQuery.latest(RECENT).ofWorkflow(version.name())));
    }

    private static Source sourceOf(WorkflowVersion version) {
        return new Source(version.text(), version.files());
    }
}
