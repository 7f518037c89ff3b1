package dev.mantle.application.testing;

import static org.awaitility.Awaitility.await;

import com.google.inject.Module;
import com.google.inject.util.Modules;
import dev.mantle.application.Mantle;
import dev.mantle.application.MantleBuilder;
import dev.mantle.application.contract.Journals;
import dev.mantle.application.inmemory.InMemoryDatabase;
import dev.mantle.application.inmemory.InMemoryModule;
import dev.mantle.application.service.ExecutionService;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.execution.StepStatus;
import dev.mantle.domain.journal.JournalState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Engines on one in-memory database, with a clock to turn by hand and an action that tests can watch and steer. */
public final class Cluster implements AutoCloseable {
    public final HandClock clock = new HandClock();
    public final HandClock databaseClock = new HandClock();
    public final InMemoryDatabase database = new InMemoryDatabase(databaseClock);
    public final Probe probe = new Probe();

    private final List<Mantle> nodes = new ArrayList<>();

    public MantleBuilder builder(Module... overrides) {
        return Mantle.builder()
                .with(new GuiceModuleAdapter(
                        Modules.override(new InMemoryModule(database)).with(overrides)))
                .clock(clock)
                .environment(Map.of())
                .shutdownGrace(Duration.ZERO)
                .action("test/do", probe);
    }

    public Mantle start(MantleBuilder builder) {
        Mantle node = builder.start();
        nodes.add(node);
        return node;
    }

    /** The first node, started if there is none. */
    public Mantle node() {
        return nodes.isEmpty() ? start(builder()) : nodes.get(0);
    }

    public ExecutionService executions() {
        return node().executions();
    }

    /** Applies a workflow, which is named {@code w} unless the text names it, and gives its name. */
    public String apply(String yaml) {
        String text = yaml.startsWith("name:") ? yaml : "name: w\n" + yaml;
        node().workflows().applyText(text);
        return text.lines()
                .findFirst()
                .orElseThrow()
                .substring("name:".length())
                .strip();
    }

    public Execution run(String yaml) {
        return run(yaml, Map.of());
    }

    public Execution run(String yaml, Map<String, ?> inputs) {
        return executions().run(apply(yaml), inputs);
    }

    public ExecutionId begin(String yaml) {
        return executions().start(apply(yaml), Map.of()).id();
    }

    public Execution read(ExecutionId id) {
        return database.executions()
                .find(id)
                .orElseThrow()
                .with(new JournalState(Journals.read(database.journal(), id)).view());
    }

    public Execution until(ExecutionId id, Predicate<Execution> condition) {
        return await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(30))
                .until(() -> read(id), condition);
    }

    public Execution until(ExecutionId id, ExecutionStatus status) {
        return until(id, execution -> execution.status() == status);
    }

    public Execution until(ExecutionId id, String step, StepStatus status) {
        return until(
                id,
                execution -> execution
                        .step(step)
                        .filter(found -> found.status() == status)
                        .isPresent());
    }

    /** Each step as {@code path: status}. */
    public static List<String> statuses(Execution execution) {
        return execution.steps().stream()
                .map(step -> step.path() + ": " + step.status())
                .toList();
    }

    public static StepExecution step(Execution execution, String path) {
        return execution
                .step(path)
                .orElseThrow(() -> new AssertionError("no step " + path + " in " + statuses(execution)));
    }

    @Override
    public void close() {
        nodes.forEach(Mantle::close);
    }
}
