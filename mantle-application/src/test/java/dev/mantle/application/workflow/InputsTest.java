package dev.mantle.application.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.format.yaml.DocumentLoader;
import dev.mantle.application.format.yaml.ProblemCollector;
import dev.mantle.application.workflow.input.InputCollector;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.InputDeclaration;
import dev.mantle.domain.definition.InputResolver;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.value.Values;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputsTest extends OnWorkbench {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: string                      | 007               | "007"
            type: integer                     | 007               | 7
            type: integer                     | 1e3               | 1000
            type: integer                     | 12345678901234567 | 12345678901234567
            type: number                      | 5                 | 5
            type: number                      | -.50              | -0.5
            type: boolean                     | TRUE              | true
            type: list                        | [1, "a"]          | [1,"a"]
            type: object                      | {"a": null}       | {"a":null}
            enum: [1.10, NO]                  | 1.10              | "1.10"
            enum: [prod]                      | PROD              | "prod"
            type: number, enum: [1, 2.5]      | 1.0               | 1
            pattern: b, min: 3, max: 3        | ab🌍              | "ab🌍"
            """)
    void textBecomesTheDeclaredType(String declaration, String given, String json) {
        assertThat(new JacksonJson()
                        .write(resolve("a: {" + declaration + "}", Map.of("a", given))
                                .get("a")))
                .isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: integer           | 3.14                | must be an integer
            type: integer           | 9223372036854775808 | is a whole number that does not fit in 64 bits
            type: number            | NaN                 | must be a number
            type: number            | 1e999               | must be a number
            type: boolean           | maybe               | must be true or false
            type: list              | a,b                 | must be a list (in text, a JSON array)
            type: object            | [1]                 | must be an object (in text, a JSON object)
            enum: [a, b]            | c                   | must be one of a, b
            pattern: ^tok_          | hunter2-secret      | must match ^tok_
            pattern: ^(a+)+$        | aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa! | must match ^(a+)+$
            type: number, min: 0.5  | 0                   | must be at least 0.5, but is 0
            type: list, max: 1      | [1, 2]              | must have a length of at most 1, but has 2
            """)
    void aValueThatDoesNotFitIsRefusedWithoutQuotingIt(String declaration, String given, String message) {
        assertThatThrownBy(() -> resolve("a: {" + declaration + "}", Map.of("a", given)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessage("input \"a\" " + message);
    }

    @Test
    void javaValuesAreConverted() {
        assertThat(resolve(
                        "a: {}, b: {type: integer}, c: {type: number}, d: {type: list}",
                        Map.of("a", 42, "b", 2.0f, "c", new BigDecimal("0.25"), "d", new int[] {1})))
                .isEqualTo(Map.of("a", "42", "b", 2L, "c", 0.25, "d", List.of(1L)));
    }

    @Test
    void defaultsKeepTheirSpellingReadEnvAndComeInDeclaredOrder() {
        assertThat(resolve(
                        "country: {default: NO}, version: {default: 1.10}, port: {type: integer, default: '{{ env.PORT }}'},"
                                + " note: {required: false}, given: {default: '{{ env.UNSET }}'}",
                        Map.of("given", "{{ env.PORT }}")))
                .containsExactlyEntriesOf(Values.ordered(
                        "country", "NO", "version", "1.10", "port", 80L, "note", null, "given", "{{ env.PORT }}"));
    }

    @Test
    void allProblemsAreReportedTogether() {
        assertThatThrownBy(() -> resolve(
                        "url: {}, n: {type: integer}, o: {type: object}, key: {default: '{{ env.UNSET }}'}",
                        Map.of("ulr", "x", "n", true, "o", new Object())))
                .hasMessageContainingAll(
                        "input \"url\" is required; input \"n\" must be an integer, but is a boolean; input \"o\" is unusable",
                        "input \"key\" was not given, and its default is unusable",
                        "UNSET",
                        "unknown input \"ulr\" (did you mean \"url\"?)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"version: 1.10\r\nprice: 1.10\r\n", "\uFEFF{\n\t\"version\": 1.10,\n\t\"price\": 1.10\n}"})
    void anInputFileKeepsTheSpellingOfStrings(String text) {
        Map<String, InputDeclaration> declared = bench.compile(STEPS + "inputs: {version: {}, price: {type: number}}")
                .inputs();
        DocumentField file =
                DocumentLoader.data(bench.folder.resolve(bench.write("inputs", text)), new ProblemCollector());

        assertThat(InputCollector.given(file, declared)).isEqualTo(Map.of("version", "1.10", "price", 1.1));
    }

    @Test
    void dataMayBeNestedDeeperThanADefinition() {
        Path deepest = bench.folder.resolve(bench.write("ok.json", "[".repeat(512) + "]".repeat(512)));
        Path deeper = bench.folder.resolve(bench.write("deep.json", "[".repeat(513) + "]".repeat(513)));

        assertThat(DocumentLoader.data(deepest, new ProblemCollector()).node().height())
                .isEqualTo(512);
        assertThatThrownBy(() -> DocumentLoader.data(deeper, new ProblemCollector()))
                .hasMessageEndingWith("limit of 512 levels");
    }

    private Map<String, Object> resolve(String declarations, Map<String, Object> given) {
        Map<String, InputDeclaration> declared =
                bench.compile(STEPS + "inputs: {" + declarations + "}").inputs();
        ExpressionScope scope = new ExpressionScope(Map.of("env", Map.of("PORT", "80")), Instant.EPOCH);
        return bench.injector.getInstance(InputResolver.class).resolve("input", declared, given, scope);
    }
}
