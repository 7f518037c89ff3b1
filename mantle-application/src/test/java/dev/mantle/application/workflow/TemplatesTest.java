package dev.mantle.application.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.action.Fragment;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.InputResolver;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.TemplatedValue;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TemplatesTest extends OnWorkbench {
    private static final String FETCH = """
            name: fetch
            parameters:
              url: {}
              limit: {type: integer, default: 1}
            steps:
              - name: get
                action: web/get
                if: true
                timeout: 1s
                retry: {max_attempts: 2}
                params: {url: inner, method: GET}
            """;

    @Test
    void aTemplateBesideTheWorkflowWinsOverASharedOne() {
        Path file = bench.write("flows/w.yaml", "name: w\nsteps: [{name: a, template: t}]");
        bench.write(".mantle/templates/t.yaml", "steps: [{name: shared, action: data/set}]");
        assertThat(bench.definitions.read(file).workflow().allSteps().map(Step::name))
                .containsExactly("a", "shared");

        bench.write("flows/templates/t.yml", "steps: [{name: a, action: data/set}]");
        assertThat(bench.definitions.read(file).workflow().allSteps().map(Step::name))
                .containsExactly("a", "a");
    }

    @Test
    void theCallersFieldsOverrideThoseOfAOneStepTemplateAndApplyOnce() {
        bench.write("templates/fetch.yaml", FETCH);
        List<Step> steps = bench.compile("""
                steps:
                  - {name: a, template: fetch, with: {url: 1.10}, if: false, timeout: 9s, retry: {max_attempts: 5}, params: {url: outer}}
                  - {name: b, template: fetch, with: {url: x}}
                """).allSteps().toList();

        assertThat(steps)
                .extracting(Step::timeout)
                .containsExactly(null, Duration.ofSeconds(9), null, Duration.ofSeconds(1));
        assertThat(steps)
                .map(step ->
                        step.condition() == null ? "none" : step.condition().source())
                .containsExactly("false", "none", "none", "true");
        assertThat(((Body.Call) steps.get(1).body()).retry().maxAttempts()).isEqualTo(5);
        assertThat(Workbench.params(steps.get(1))).isEqualTo(Map.of("url", "outer", "method", "GET"));
        assertThat(((Body.TemplateCall) steps.get(0).body()).with().entries())
                .containsEntry("url", new TemplatedValue.Constant("1.10"));
    }

    @Test
    void overridesPassThroughATemplateThatOnlyCallsAnother() {
        bench.write("templates/fetch.yaml", FETCH);
        bench.write(
                "templates/outer.yaml",
                "steps: [{name: b, template: fetch, with: {url: x}, params: {limit: 2, url: middle}}]");
        List<Step> steps = bench.compile("steps: [{name: a, template: outer, params: {url: top}}]")
                .allSteps()
                .toList();

        assertThat(Workbench.params(steps.get(2))).isEqualTo(Map.of("url", "top", "method", "GET", "limit", 2L));
    }

    @Test
    void anOverridingParamReadsWhatItsAuthorSeesAndItsDataStaysData() {
        bench.write("templates/fetch.yaml", FETCH);
        bench.write("templates/outer.yaml", """
                parameters: {url: {default: outer}}
                steps: [{name: b, template: fetch, with: {url: inner}, params: {body: ["{{ parameters.url }}"]}}]
                """);
        Workflow workflow = bench.compile("""
                steps:
                  - {name: a, template: outer, params: {url: "/?q={{ steps.first.output.q }}"}}
                  - {name: first, action: data/set}
                """);
        ExpressionScope scope = new ExpressionScope(
                Map.of("steps", Map.of("first", Map.of("output", Map.of("q", "a&b")))), Instant.EPOCH);
        Body body = workflow.body().steps().get(0).body();
        while (body instanceof Body.TemplateCall call) {
            Map<String, Object> parameters = bench.injector
                    .getInstance(InputResolver.class)
                    .resolve("parameter", call.parameters(), call.with().evaluate(scope), scope);
            scope = new ExpressionScope(Map.of("parameters", parameters), Instant.EPOCH);
            body = call.steps().steps().get(0).body();
        }
        TemplatedValue.MapOf params = ((Body.Call) body).params();

        assertThat(((Body.Graph) workflow.body()).graph().waitsFor(0)).containsExactly(1);
        assertThat(params.evaluate(scope))
                .isEqualTo(Map.of("url", "/?q=a&b", "method", "GET", "body", List.of("outer")));
        assertThat(((TemplatedValue.Interpolation) params.entries().get("url")).fragments(scope))
                .containsExactly(new Fragment("/?q=", false), new Fragment("a&b", true));
    }

    @Test
    void aLongerTemplateTakesNoActionOptions() {
        bench.write("templates/t.yaml", "steps: [{name: b, action: data/set}, {name: c, action: data/set}]");
        assertThat(bench.messages("steps: [{name: a, template: t, timeout: 1s, retry: {max_attempts: 2}}]"))
                .containsExactly("error: retry applies only to a step with an action, or with a template of one step");
    }

    @Test
    void wrongParametersAreReportedWithTheirPlaceAndTheChain() {
        bench.write("templates/fetch.yaml", FETCH);
        bench.write(
                "templates/outer.yaml",
                "steps:\n  - name: b\n    template: fetch\n    with:\n      ulr: x\n      limit: few\n");

        assertThat(bench.printed("name: w\nsteps: [{name: a, template: outer}, {name: b, template: outer}]"))
                .containsExactly(
                        "templates/outer.yaml:4:5: error: in template outer: template \"fetch\" needs the parameter \"url\" (steps[0].with.url)",
                        "templates/outer.yaml:5:7: error: in template outer: template \"fetch\" has no parameter \"ulr\"; did you mean \"url\"? (steps[0].with.ulr)",
                        "templates/outer.yaml:6:7: error: in template outer: parameter \"limit\" of template \"fetch\" must be an integer (steps[0].with.limit)");
    }

    @Test
    void aCyclePrintsItsChain() {
        bench.write("templates/x.yaml", "steps: [{name: a, template: y}]");
        bench.write("templates/y.yaml", "steps: [{name: a, template: x}]");
        assertThat(bench.printed("name: w\nsteps: [{name: a, template: x}]"))
                .containsExactly(
                        "templates/y.yaml:1:19: error: templates use each other in a cycle: x → y → x (steps[0].template)");
    }

    @Test
    void namesArePrivateInBothDirections() {
        bench.write("templates/t.yaml", """
                steps:
                  - {name: inner, action: data/set, if: steps.the-first.error == null}
                  - {name: other, action: data/set, if: loop.first}
                  - {name: third, action: data/set, if: parameters.x == inputs.y + env.Z}
                outputs: {total: "{{ steps.inner.output }}"}
                """);
        assertThat(bench.messages("""
                inputs: {y: {}}
                steps:
                  - {name: the-first, action: data/set}
                  - {name: each, for_each: [1], template: t}
                  - {name: once, template: t}
                  - {name: last, action: data/set, if: steps.inner.output.a == steps.once.output.totl}
                """))
                .containsExactly(
                        "error: in template t: a template cannot read its caller's step \"the-first\"; pass the value as a parameter",
                        "error: in template t: loop exists only in a loop's body, while and break_when; a template gets its caller's loop through a parameter",
                        "warning: in template t: undeclared parameter \"x\"",
                        "error: unknown step \"inner\"",
                        "warning: the output of step \"once\" has no field \"totl\"; did you mean \"total\"?");
    }

    @Test
    void aMissingTemplateNamesBothPlaces() {
        bench.write("templates/fetch.yaml", FETCH);
        assertThat(bench.messages(
                        "steps: [{name: a, template: fecth, retry: {max_attempts: 2}}, {name: b, template: ../fetch}]"))
                .containsExactly(
                        "error: found neither templates/fecth.yaml nor .mantle/templates/fecth.yaml; did you mean \"fetch.yaml\"?",
                        "error: template must be a name that matches ^[a-z][a-z0-9-]*$, without a folder or an extension");
    }
}
