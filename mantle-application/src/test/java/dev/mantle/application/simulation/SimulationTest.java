package dev.mantle.application.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Injector;
import com.google.inject.Provider;
import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.definition.DefinitionProvider;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The base of tests that try workflows out. */
abstract class SimulationTest extends ClusterTest {
    @TempDir
    Path folder;

    WorkflowSimulator simulator;
    WorkflowTestRunner workflowTests;
    private DefinitionProvider definitions;

    @BeforeEach
    final void startEngine() {
        AtomicReference<Provider<Injector>> injector = new AtomicReference<>();
        cluster.start(cluster.builder(binder -> injector.set(binder.getProvider(Injector.class))));
        simulator = injector.get().get().getInstance(WorkflowSimulator.class);
        workflowTests = injector.get().get().getInstance(WorkflowTestRunner.class);
        definitions = injector.get().get().getInstance(DefinitionProvider.class);
    }

    @AfterEach
    final void nothingWasStored() {
        assertThat(cluster.node().history().audit(AuditQuery.latest(1))).isEmpty();
    }

    final Path write(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    final SimulationRequest trial(String yaml) {
        return new SimulationRequest(definitions.read(write("w.yaml", "name: w\n" + yaml)), Map.of(), Map.of());
    }
}
