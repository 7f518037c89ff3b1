package dev.mantle.connectors.ai;

import static dev.mantle.connectors.ai.ModelServer.choice;
import static dev.mantle.connectors.ai.ModelServer.claude;
import static dev.mantle.connectors.ai.ModelServer.error;
import static dev.mantle.connectors.ai.ModelServer.says;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.connectors.ai.schema.SchemaValidator;
import dev.mantle.domain.execution.StepExecution;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StructuredOutputTest extends ModelTest {
    private static final String RETRY = "retry: {max_attempts: 2, initial_delay: 1ms}";
    private static final String TICKET = """
            output_schema:
              type: object
              required: [score]
              properties:
                score: {type: integer, maximum: 5}
                tag: {enum: [bug, idea]}
                owner: {type: [string, "null"]}
            """;

    @Test
    void optionalFieldsReachAStrictProviderAsNullableAndComeBackLeftOut() {
        server.willGive(says("{\"score\": 3, \"tag\": null, \"owner\": null}"));

        assertThat(outputOf(complete(TICKET)))
                .containsEntry("json", parse("{'score': 3, 'owner': null}"))
                .containsEntry("text", "{\"score\":3,\"owner\":null}");
        assertThat(server.asked.get(0).get("response_format").toString()).contains("maximum=5");
    }

    @Test
    void constraintsAreSentAndMoveIntoDescriptionsOnlyAfterA400() {
        server.willGive(error(400, "BadRequestError", "features not supported"), says("{\"value\": [\"ab\"]}"));

        assertThat(
                        outputOf(
                                complete(
                                        "output_schema: {type: array, minItems: 1, uniqueItems: true, items: {type: [string, integer], maxLength: 2, pattern: a, minimum: 0}}")))
                .containsEntry("json", List.of("ab"));
        assertThat(server.asked.get(0).get("response_format").toString())
                .contains(
                        "minItems=1",
                        "{type=string, maxLength=2, pattern=a}",
                        "{type=integer, minimum=0}",
                        "description={\"uniqueItems\":true}");
        assertThat(server.asked.get(1).get("response_format").toString())
                .contains("\"maxLength\":2")
                .doesNotContain("maxLength=", "minItems=");
    }

    @Test
    void anthropicGetsOptionalFieldsAsTheyAre() {
        server.willGive(claude("end_turn", "{\"type\": \"text\", \"text\": \"{\\\"score\\\": 1}\"}"));

        assertThat(outputOf(complete("provider: anthropic\n" + TICKET))).containsEntry("json", Map.of("score", 1L));
        assertThat(server.asked
                        .get(0)
                        .get("output_config")
                        .get("format")
                        .get("schema")
                        .get("required")
                        .value())
                .isEqualTo(List.of("score"));
    }

    @Test
    void aTopLevelArrayOfReferencesAndUnionsWorks() {
        server.willGive(says("{\"value\": [{\"kind\": \"a\", \"n\": null}, {\"kind\": \"b\", \"n\": null}]}"));

        StepExecution step = complete("""
                output_schema:
                  $schema: http://json-schema.org/draft-07/schema#
                  type: array
                  items: {$ref: "#/definitions/item"}
                  definitions:
                    item:
                      oneOf:
                        - {properties: {kind: {const: a}, n: {type: number}}, required: [kind]}
                        - {properties: {kind: {const: b}, n: {type: "null"}}, required: [kind, n]}
                """);

        assertThat(outputOf(step)).containsEntry("json", parse("[{'kind': 'a'}, {'kind': 'b', 'n': null}]"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{type: object}",
                "{type: object, additionalProperties: {type: object}}",
                "{allOf: [{type: object}, {required: [a]}]}",
                "{type: object, properties: {a: {$ref: '#'}}}",
                "{$ref: '#/$defs/n', $defs: {n: {properties: {a: {$ref: '#/$defs/n'}}}}}"
            })
    void aSchemaThatNoStrictModeCanHoldIsPutIntoWords(String schema) {
        server.willGive(says("```json\n{\"a\": {}}\n```"));

        assertThat(outputOf(complete("output_schema: " + schema))).containsEntry("json", parse("{'a': {}}"));
        assertThat(server.asked.get(0).members()).doesNotContainKey("response_format");
        assertThat(server.contents(0).get(0)).contains("JSON Schema");
    }

    @Test
    void soIsOneThatTheServerTurnsDown() {
        server.willGive(
                error(400, "invalid_request_error", "This response_format type is unavailable"),
                error(400, "invalid_request_error", "This response_format type is unavailable"),
                says("{\"score\": 2}"),
                error(400, "invalid_request_error", "Schema is too complex for compilation."),
                claude("end_turn", "{\"type\": \"text\", \"text\": \"{\\\"score\\\": 1}\"}"));

        assertThat(outputOf(complete(TICKET))).containsEntry("json", Map.of("score", 2L));
        assertThat(outputOf(complete("provider: anthropic\n" + TICKET))).containsEntry("json", Map.of("score", 1L));
        assertThat(server.asked.get(5).get("system").text()).contains("\"maximum\":5");
    }

    @Test
    void aRefusalACutAndABrokenSchemaAreThreeErrors() {
        server.willGive(
                choice(Values.ordered("content", null, "refusal", "I can't help."), "stop"),
                claude("refusal", ""),
                choice(Map.of("content", "{\"sco"), "length"),
                claude("max_tokens", "{\"type\": \"text\", \"text\": \"{\"}"),
                says("{\"score\": 9}"),
                says("Five!"));

        assertThat(complete(RETRY, TICKET).error())
                .isEqualTo("ai/completion: the model refused to answer: I can't help.");
        assertThat(complete(RETRY, "provider: anthropic\n" + TICKET).error()).endsWith("the model refused to answer");
        StepExecution cut = complete(TICKET);
        assertThat(cut.error()).contains("cut off at the token limit");
        assertThat(cut.output()).containsEntry("text", "{\"sco").containsEntry("finish_reason", "length");
        assertThat(complete("provider: anthropic\n" + TICKET).error()).contains("cut off at the token limit");
        assertThat(complete(TICKET).error()).contains("does not match output_schema: at $/score", "5");
        assertThat(complete(TICKET).error()).endsWith("does not match output_schema: it is not JSON");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{type: strng}",
                "{type: object, required: yes}",
                "{type: string, pattern: '('}",
                "{$ref: '#/$defs/missing'}",
                "{$schema: '{{ env.BASE }}/web/meta'}"
            })
    void aSchemaThatIsWrongFailsBeforeAnyRequest(String schema) {
        assertThat(complete("output_schema: " + schema).error()).contains("output_schema is not a usable JSON Schema");
        assertThat(server.requests).isEmpty();
    }

    @Test
    void aRemoteReferenceIsNeverFetched() {
        assertThat(complete("output_schema: {$ref: '{{ env.BASE }}/web/s'}").error())
                .contains("nothing is fetched");
        assertThatThrownBy(() -> new SchemaValidator("it", Map.of("$ref", server.url() + "/web/s"), ModelServer.JSON))
                .hasMessageContaining("not a usable JSON Schema");
        assertThat(server.requests).isEmpty();
    }
}
