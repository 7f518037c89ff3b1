package dev.mantle.application;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.service.TriggerService;
import dev.mantle.application.testing.ClusterTest;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.trigger.SourceDeclaration;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TriggerInputsTest extends ClusterTest {
    @BeforeEach
    void startWithSources() {
        cluster.start(cluster.builder()
                .env(Map.of("STAGE", "test"))
                .source(() -> SourceDeclaration.ofType("push", "").build())
                .source(() ->
                        SourceDeclaration.ofType("tick", "").field("at", "").build()));
    }

    private Delivery fire(String inputs, String mapping, Map<String, ?> fields) {
        cluster.apply("inputs: " + inputs + "\ntriggers: [{type: push, inputs: " + mapping
                + "}]\nsteps: [{name: s, action: data/set}]");
        TriggerService triggers = cluster.node().triggers();
        return triggers.fire(triggers.list().get(0).trigger(), Event.of(fields));
    }

    private Map<String, Object> inputsOf(Delivery delivery) {
        assertThat(delivery.error()).isNull();
        return cluster.read(delivery.execution()).inputs();
    }

    @Test
    void passthroughFillsEachInputByNameFromThePayloadAndThenTheEvent() {
        Map<String, Object> fields = Map.of("payload", Map.of("id", "7", "extra", 1), "id", 1, "subject", "hi");

        Map<String, Object> inputs = inputsOf(fire(
                "{id: {type: integer}, subject: {}, other: {default: x}, event: {type: object}}",
                "passthrough",
                fields));

        assertThat(inputs)
                .containsEntry("id", 7L)
                .containsEntry("subject", "hi")
                .containsEntry("other", "x");
        assertThat(Values.asMap(inputs.get("event"))).containsKeys("type", "payload", "subject");
    }

    @Test
    void inputsComeFromPathsTemplatesAndConstants() {
        Delivery delivery = fire(
                "{first: {}, title: {}, version: {}, absent: {default: d}}",
                "{first: {from: 'event.items[1].name'}, title: '{{ env.STAGE }}: {{ trigger.subject }}', version: 1.10, absent: {from: event.no.such}}",
                Map.of("items", List.of(0, Map.of("name", "b")), "subject", "{{ env.STAGE }}"));

        assertThat(inputsOf(delivery))
                .isEqualTo(Map.of("first", "b", "title", "test: {{ env.STAGE }}", "version", "1.10", "absent", "d"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "number | ' 1.50' | 1.5",
                "boolean | Yes | true",
                "string | 007 | 007",
                "json_parse | '{\"a\": [1]}' | {\"a\":[1]}",
                "date_iso | 'Mar 24, 2026' | 2026-03-24T00:00:00Z",
                "date_iso | 1774378800.5 | 2026-03-24T19:00:00.500Z",
                "date_iso | 1774378800000 | 2026-03-24T19:00:00Z",
                "date_iso | 'Tue, 24 Mar 2026 20:00:00 +0100' | 2026-03-24T19:00:00Z"
            })
    void aValueCanBeTransformed(String transform, String given, String expected) {
        assertThat(inputsOf(fire("{v: {}}", "{v: {from: event.v, transform: " + transform + "}}", Map.of("v", given))))
                .containsEntry("v", expected);
    }

    @Test
    void aMappingThatCannotBeMetFailsTheEventAndNamesThePath() {
        Delivery delivery = fire("{v: {}}", "{v: {from: event.payload.v}}", Map.of());

        assertThat(delivery.status()).isEqualTo(EventStatus.FAILED);
        assertThat(delivery.error()).isEqualTo("input \"v\": there is nothing at event.payload.v");
    }

    @Test
    void validationKnowsWhatATriggerCanReadAndSupply(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("w.yaml"), """
                name: w
                inputs: {url: {}}
                triggers:
                  - {type: tick, if: event.att != inputs.url, rate_limit: often, wait: 1s}
                  - {type: push, inputs: {ulr: {from: payload.url}}}
                steps: [{name: s, action: data/set}]
                """);

        assertThat(cluster.node().workflows().validate(List.of(file)).get(0).problems())
                .extracting(Problem::message)
                .satisfiesExactlyInAnyOrder(
                        message -> assertThat(message)
                                .startsWith("the tick trigger cannot supply the required input \"url\""),
                        message -> assertThat(message)
                                .isEqualTo("a tick event has no field \"att\"; did you mean \"at\"?"),
                        message -> assertThat(message).startsWith("a trigger can read only event and env"),
                        message -> assertThat(message).startsWith("invalid rate limit \"often\""),
                        message -> assertThat(message).startsWith("unknown key \"wait\""),
                        message -> assertThat(message).startsWith("the push trigger cannot supply"),
                        message -> assertThat(message).isEqualTo("undeclared input \"ulr\"; did you mean \"url\"?"),
                        message -> assertThat(message).startsWith("from must be a dotted path"));
    }
}
