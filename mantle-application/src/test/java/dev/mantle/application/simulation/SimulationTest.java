package dev.mantle.application.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Injector;
import com.google.inject.Provider;
import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.definition.Definitions;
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

    Simulator simulator;
    WorkflowTests workflowTests;
    private Definitions definitions;

    @BeforeEach
    final void startEngine() {
        AtomicReference<Provider<Injector>> injector = new AtomicReference<>();
        cluster.start(cluster.builder(binder -> injector.set(binder.getProvider(Injector.class))));
        simulator = injector.get().get().getInstance(Simulator.class);
        workflowTests = injector.get().get().getInstance(WorkflowTests.class);
        definitions = injector.get().get().getInstance(Definitions.class);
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

    final Trial trial(String yaml) {
        return new Trial(definitions.read(write("w.yaml", "name: w\n" + yaml)), Map.of(), Map.of());
    }
}
