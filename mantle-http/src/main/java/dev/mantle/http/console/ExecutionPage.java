package dev.mantle.http.console;

import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.service.TriggerService;
import dev.mantle.application.view.ExecutionView;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.definition.DefinitionProvider;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.StoredExecution;
import dev.mantle.domain.trigger.EventQuery;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import dev.mantle.http.console.view.CompileResult;
import dev.mantle.http.console.view.StepTree;
import dev.mantle.http.server.HttpEndpoint;
import dev.mantle.http.server.RouteGroup;
import dev.mantle.http.server.ServerExchange;
import jakarta.inject.Inject;
import java.util.List;

/** One execution, with one of its steps chosen. */
final class ExecutionPage implements RouteGroup {
    private final ExecutionService executions;
    private final ExecutionStore store;
    private final FollowedSteps steps;
    private final DefinitionProvider definitions;
    private final TriggerService triggers;
    private final PageRenderer pages;

    @Inject
    ExecutionPage(
            ExecutionService executions,
            ExecutionStore store,
            FollowedSteps steps,
            DefinitionProvider definitions,
            TriggerService triggers,
            PageRenderer pages) {
        this.executions = executions;
        this.store = store;
        this.steps = steps;
        this.definitions = definitions;
        this.triggers = triggers;
        this.pages = pages;
    }

    @Override
    public List<HttpEndpoint> endpoints() {
        return List.of(
                HttpEndpoint.get("/executions/{id}", Role.VIEWER, this::show).asPage(),
                HttpEndpoint.get("/executions/{id}/data", Role.VIEWER, this::download)
                        .asPage());
    }

    private void show(ServerExchange exchange) {
        StoredExecution stored = find(exchange);
        ExecutionId id = stored.id();
        Execution execution = stored.with(steps.of(id));
        StepTree tree = new StepTree(execution.steps());
        boolean waits = execution.steps().stream().anyMatch(step -> step.status() == StepStatus.WAITING);
        pages.render(
                exchange,
                "execution",
                Values.ordered(
                        "execution",
                        execution,
                        "compiled",
                        CompileResult.of(() -> stored.definitionIn(definitions)),
                        "tree",
                        tree,
                        "chosen",
                        exchange.query("step")
                                .flatMap(tree::at)
                                .or(() -> tree.mostTelling(execution.status()))
                                .orElse(null),
                        "approvals",
                        waits ? executions.approvals(id) : List.of(),
                        "children",
                        store.children(id),
                        "fired",
                        !triggers.history(EventQuery.latest(1).ofExecution(id)).isEmpty()));
    }

    private void download(ServerExchange exchange) {
        StoredExecution stored = find(exchange);
        Execution execution = stored.with(steps.of(stored.id()));
        pages.download(
                exchange,
                stored.id().toString(),
                exchange.query("step")
                        .map(path -> execution
                                .step(path)
                                .orElseThrow(() -> new NotFoundException(
                                        "this execution has no step \"" + Text.abridge(path, 80) + "\"")))
                        .map(step ->
                                Values.ordered("params", step.params(), "output", step.output(), "error", step.error()))
                        .orElseGet(() -> ExecutionView.of(execution)));
    }

    private StoredExecution find(ServerExchange exchange) {
        ExecutionId id = executions.resolve(exchange.part("id"));
        return store.find(id).orElseThrow(() -> new NotFoundException("execution " + id + " has been removed"));
    }
}
