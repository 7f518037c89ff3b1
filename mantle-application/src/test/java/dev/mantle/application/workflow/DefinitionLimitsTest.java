package dev.mantle.application.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DefinitionLimitsTest extends OnWorkbench {
    @Test
    void aDefinitionMayHaveTwoMebibytes() {
        String head = "name: w\n" + STEPS + "description: ";
        String full = head + "x".repeat((2 << 20) - head.length());

        assertThat(bench.printed(full)).isEmpty();
        assertThat(bench.printed(full + "x")).singleElement().asString().endsWith("larger than the limit of 2 MiB");
        assertThatThrownBy(() -> bench.workflows.applyText(full + "x")).hasMessageEndingWith("limit of 2 MiB");
    }

    @Test
    void theFilesThatItNamesCountTowardsItsSize() {
        bench.write("p.md", "x".repeat((2 << 20) - 10));
        assertThat(bench.messages("steps: [{name: a, action: model/ask, params: {prompt_file: p.md}}]"))
                .containsExactly(
                        "error: the definition, with the files that it names, is larger than the limit of 2 MiB");
    }

    @Test
    void aWorkflowMayHaveTwoThousandSteps() {
        assertThat(bench.messages(chain(2_000))).isEmpty();
        assertThat(bench.messages(chain(2_001)))
                .containsExactly(
                        "error: the workflow has more than the limit of 2000 steps, with its templates filled in");
    }

    @Test
    void aDefinitionMayHaveSixtyFourLevelsAlsoThroughAliases() {
        String deepest = "[".repeat(62) + "]".repeat(62);
        String refusal = "error: lists and maps are nested deeper than the limit of 64 levels";

        assertThat(bench.messages(STEPS + "outputs: {a: " + deepest + "}")).isEmpty();
        assertThat(bench.messages(STEPS + "outputs: {a: [" + deepest + "]}")).containsExactly(refusal);
        assertThat(bench.messages(STEPS + "outputs: {a: &a " + deepest + ", b: [*a]}"))
                .containsExactly(refusal);
        assertThat(bench.messages("outputs: " + "[".repeat(1_000_000))).containsExactly(refusal);
        assertThat(bench.messages("outputs: " + "{<<: ".repeat(100_000))).containsExactly(refusal);
        assertThat(bench.printed("{\"a\":".repeat(100_000)))
                .singleElement()
                .asString()
                .endsWith(refusal);
    }

    @Test
    void aliasesCannotMultiplyWithoutBound() {
        String doubling = IntStream.range(1, 50)
                .mapToObj(i -> "  a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                .collect(Collectors.joining());
        assertThat(bench.messages(STEPS + "outputs:\n  a0: &a0 x\n" + doubling))
                .containsExactly("error: aliases expand to more than the limit of 8 MiB");
    }

    @Test
    void templatesCannotMultiplyWithoutBound() {
        for (int i = 0; i < 15; i++) {
            bench.write(
                    "templates/t" + i + ".yaml",
                    "steps: [{name: a, template: t%d}, {name: b, template: t%d}]".formatted(i + 1, i + 1));
        }
        bench.write("templates/t15.yaml", STEPS);
        assertThat(bench.messages("steps: [{name: a, template: t0}]"))
                .singleElement()
                .asString()
                .contains("limit of 2000 steps");

        bench.write("templates/t15.yaml", STEPS + "description: " + "x".repeat(1 << 20));
        assertThat(bench.messages("steps: [{name: a, template: t0}]"))
                .singleElement()
                .asString()
                .contains("limit of 32 MiB");

        bench.write("templates/t15.yaml", "steps: [{name: a, template: t16}]");
        assertThat(bench.messages("steps: [{name: a, template: t0}]"))
                .singleElement()
                .asString()
                .contains("limit of 16 levels");
    }

    @Test
    void aFloodOfErrorsIsCutShort() {
        assertThat(bench.messages("steps: [" + "x,".repeat(1_000) + "]\ninputs: {a: {type: number, enum: ["
                        + "x,".repeat(9_000) + "]}}"))
                .hasSize(5_001)
                .endsWith("error: more than 5000 problems; fix these to see the rest");
    }

    @Test
    void onlyTheFirstHundredProblemsGetASuggestion() {
        List<String> messages = bench.messages(chain(2_000).replace("depends_on: s", "depends_on: z"));
        assertThat(messages)
                .hasSize(1_999)
                .filteredOn(message -> message.contains("did you mean"))
                .hasSize(100);
    }

    private static String chain(int steps) {
        return IntStream.range(1, steps)
                .mapToObj(i -> "  - {name: s%d, action: data/set, depends_on: s%d}\n".formatted(i, i - 1))
                .collect(Collectors.joining("", "steps:\n", "  - {name: s0, action: data/set}\n"));
    }
}
