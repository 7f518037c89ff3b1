package dev.mantle.application.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.application.format.yaml.DocumentLoader;
import dev.mantle.application.format.yaml.ProblemCollector;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaTest extends OnWorkbench {
    private static final SchemaRegistry REGISTRY = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7);

    @Test
    void theSchemaIsASchema() {
        SchemaLocation bundledMetaSchema = SchemaLocation.of(SpecificationVersion.DRAFT_7.getDialectId());
        assertThat(REGISTRY.getSchema(bundledMetaSchema).validate(bench.workflows.schema(), InputFormat.JSON))
                .isEmpty();
    }

    @Test
    void aWorkflowThatUsesEveryKeyPassesBothTheSchemaAndValidation() {
        bench.write("templates/t.yaml", "parameters: {x: {}}\n" + STEPS);
        String yaml = """
                description: All of it
                timeout: 1.5h
                sequential: true
                max_parallel_executions: 1
                on_limit: Queue
                inputs:
                  a: {type: STRING, description: x, default: 1.10, enum: [1.10], pattern: '\\d', min: 1, max: 9}
                  b: {type: integer, required: false}
                  c:
                hooks: {on_start: [{name: h, action: data/set}], on_success: [], on_failure: [], on_cancel: [], on_finish: []}
                outputs: {x: 1}
                steps:
                  - name: a
                    description: x
                    action: web/get
                    params: {url: x, method: post, limit: "{{ inputs.b }}", headers: {a: b}}
                    credential: c
                    if: true
                    timeout: 1m30s
                    continue_on_error: true
                    on_interrupt: fail
                    retry: {max_attempts: 2, backoff: linear, initial_delay: 1s, max_delay: 2s, jitter: 0.1, if: error != null}
                    hooks: {pre: [], post: []}
                    transitions: [{when: true, goto: b}]
                    on_success: b
                    on_failure: c
                    max_visits: 2
                  - {name: b, depends_on: [a], template: t, with: {x: 1}, for_each: [1], strategy: best_effort, max_concurrent: 2}
                  - name: c
                    while: true
                    break_when: true
                    max_iterations: 3
                    on_max_iterations: complete
                    parallel: [{name: d, steps: [{name: e, action: model/ask, params: {prompt: x}}]}]
                """;
        assertThat(bench.messages(yaml)).isEmpty();
        assertThat(complaints(yaml)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{name: A, action: data/set}",
                "{name: a}",
                "{name: a, steps: []}",
                "{name: a, action: data/set, template: t}",
                "{name: a, action: data/set, tiemout: 1s}",
                "{name: a, action: data/set, timeout: 5}",
                "{name: a, action: data/set, retry: {max_attempts: 2, backoff: random}}",
                "{name: a, action: data/set, break_when: true}",
                "{name: a, action: web/get}",
                "{name: a, action: web/get, params: {url: x, ulr: x}}",
                "{name: a, action: web/get, params: {url: x, method: PUT}}",
                "{name: a, steps: [{name: b, action: web/get, params: {url: x, limit: [1]}}]}",
                "{name: a, action: model/ask, params: {model: x}}"
            })
    void aFaultyStepFailsBoth(String step) {
        assertThat(bench.messages("steps: [" + step + "]")).isNotEmpty();
        assertThat(complaints("steps: [" + step + "]")).isNotEmpty();
    }

    @Test
    void anotherNodesActionPasses() {
        assertThat(complaints("steps: [{name: a, action: acme/do, params: {x: 1}}]"))
                .isEmpty();
    }

    private List<?> complaints(String yaml) {
        Object workflow = DocumentLoader.definition("w.yaml", "name: w\n" + yaml, new ProblemCollector())
                .node()
                .value();
        return REGISTRY.getSchema(bench.workflows.schema())
                .validate(new JacksonJson().write(workflow), InputFormat.JSON);
    }
}
