package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.mantle.application.Mantle;
import dev.mantle.application.inmemory.InMemoryModule;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class DebugLogTest {
    @Test
    void itSaysHowEachConditionCameOut() {
        Logger logger = (Logger) LoggerFactory.getLogger("dev.mantle.application.interpreter.ConditionLog");
        ListAppender<ILoggingEvent> lines = new ListAppender<>();
        lines.start();
        logger.addAppender(lines);
        logger.setLevel(Level.DEBUG);
        try (Mantle mantle = Mantle.builder()
                .with(new GuiceModuleAdapter(new InMemoryModule()))
                .start()) {
            mantle.workflows().applyText("""
                    name: w
                    steps:
                      - {name: never, if: "1 > 2", action: data/set}
                      - {name: once, depends_on: [never], while: "loop.index < 1", action: data/set}
                    """);
            mantle.executions().run("w", Map.of());
        } finally {
            logger.detachAppender(lines);
            logger.setLevel(null);
        }

        assertThat(lines.list)
                .extracting(line -> line.getKeyValuePairs().stream()
                        .filter(pair -> Set.of("step", "expression", "result").contains(pair.key))
                        .map(pair -> pair.value.toString())
                        .collect(Collectors.joining(": ")))
                .containsExactly("never: 1 > 2: false", "once: loop.index < 1: true", "once: loop.index < 1: false");
    }
}
