package dev.mantle.application.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.mantle.application.format.yaml.DocumentLoader;
import dev.mantle.application.format.yaml.ProblemCollector;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.value.Values;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFilesTest extends OnWorkbench {
    private static final String CLEAN = "name: w\ndescription: |\n  Grüße 🌍\n  twice\n" + STEPS;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void anyEncodingMarkAndLineEndGivesTheSameVersion(String charset) {
        bench.workflows.applyText(CLEAN);
        for (String mark : List.of("", "\uFEFF")) {
            for (String lineEnd : List.of("\n", "\r\n", "\r")) {
                byte[] saved = (mark + CLEAN.replace("\n", lineEnd)).getBytes(Charset.forName(charset));
                assertThat(bench.workflows.apply(bench.write("w.yaml", saved)).created())
                        .isFalse();
            }
        }
    }

    @Test
    void documentMarkersAroundOneWorkflowAreIgnored() {
        assertThat(bench.printed("%YAML 1.2\n---\n" + CLEAN + "...\n---\n")).isEmpty();
        assertThat(bench.printed(CLEAN + "---\n" + CLEAN))
                .containsExactly("w.yaml:6:1: error: a second document starts here; give it a file of its own");
    }

    @Test
    void tabsThatDoNotIndentAreWhiteSpace() {
        Workflow workflow = bench.compile(
                "description:\t\"a\tb\"\t# c\n\t\n\t# d\nsteps:\t\n  -\t{name: a,\taction: data/set}\t\n");
        assertThat(workflow.description()).isEqualTo("a\tb");
    }

    @Test
    void tabsInABlockOfTextAreKept() {
        String script = "all:\n\tcc\ta.c\t\n\t\n\t# done?\n";
        assertThat(bench.compile("description: |\n" + script.indent(2) + STEPS).description())
                .isEqualTo(script);
    }

    @Test
    void aBlockOfTextMayStartWithATabAndEndInALineOfSpaces() {
        assertThat(firstParams(
                        "steps:\n- name: a\n  action: data/set\n  params:\n    tab: |\n     \t\n    list:\n    - |\n\n      \t# c\n      d\n"
                                + "    stray: |\n    \t\n      e\n    last: |\n      x\n       "))
                .isEqualTo(Map.of("tab", "\t\n", "list", List.of("\n\t# c\nd\n"), "stray", "\ne\n", "last", "x\n \n"));
    }

    @Test
    void anAnchorsNameMayHoldAColon() {
        assertThat(firstParams("""
        steps:
          - name: a
            action: data/set
            params:
              first: &db:host value
              again: [*db:host, "&a:b", x &c:d]
              named: &key k
              *key: 1
        """))
                .isEqualTo(
                        Map.of("first", "value", "again", List.of("value", "&a:b", "x &c:d"), "named", "k", "k", 1L));
    }

    @Test
    void unicodeLineSeparatorsAreOrdinaryCharacters() {
        assertThat(bench.compile("description: a\u2028b\u0085c\u2029d\n" + STEPS)
                        .description())
                .isEqualTo("a\u2028b\u0085c\u2029d");
    }

    @Test
    void aSlashMayBeEscapedInDoubleQuotesAndNowhereElse() {
        assertThat(firstParams("""
                steps:
                  - name: a
                    action: data/set
                    params:
                      "a\\/": &url "😀 http:\\/\\/x\\_
                        \\\\/ \\\\\\/"
                      b: [*url, 's\\/', p\\/]
                """))
                .isEqualTo(Map.of(
                        "a/", "😀 http://x\u00a0 \\/ \\/", "b", List.of("😀 http://x\u00a0 \\/ \\/", "s\\/", "p\\/")));
    }

    @Test
    void aJsonDataFileKeepsEveryDigit(@TempDir Path data) throws IOException {
        Path file = Files.writeString(data.resolve("inputs.json"), "[1.123456789012345678, 0.5]");

        assertThat(DocumentLoader.data(file, new ProblemCollector()).node().value())
                .isEqualTo(List.of("1.123456789012345678", 0.5));
    }

    @Test
    void aWorkflowMayBeJson() {
        assertThat(bench.printed("{\n\t\"name\": \"w\",\n\t\"stepz\": []\n}"))
                .containsExactly(
                        "w.yaml:3:2: error: unknown key \"stepz\"; did you mean \"steps\"? (stepz)",
                        "w.yaml: error: at least one step is required (steps)");
    }

    @Test
    void scalarsFollowYaml12() {
        assertThat(firstParams("""
                steps:
                  - name: a
                    action: data/set
                    params: {a: no, b: on, c: 12:30, d: 2026-03-24, e: 0x1F, f: 1e3, g: True, h: ~, i: 1_000, j: 010,
                      k: 12345678901234567, l: 123456789012345678901, m: .inf, n: !!str 5, o: http://a/b?c=d}
                """))
                .containsExactlyEntriesOf(Values.ordered(
                        "a",
                        "no",
                        "b",
                        "on",
                        "c",
                        "12:30",
                        "d",
                        "2026-03-24",
                        "e",
                        31L,
                        "f",
                        1000.0,
                        "g",
                        true,
                        "h",
                        null,
                        "i",
                        "1_000",
                        "j",
                        10L,
                        "k",
                        12345678901234567L,
                        "l",
                        "123456789012345678901",
                        "m",
                        ".inf",
                        "n",
                        "5",
                        "o",
                        "http://a/b?c=d"));
    }

    @Test
    void textKeepsItsSpelling() {
        assertThat(firstParams("""
                steps:
                  - name: a
                    action: web/get
                    params: {url: 1.10, headers: {v: 1.10, id: 007, n: 5}, args: [0755, True, 2], body: {price: 1.10}}
                """))
                .containsExactly(
                        entry("url", "1.10"),
                        entry("headers", Map.of("v", "1.10", "id", "007", "n", 5L)),
                        entry("args", List.of("0755", "True", 2L)),
                        entry("body", Map.of("price", 1.1)));
    }

    @Test
    void placeholdersKeepTheirTypeAndEndAtTheRightBraces() {
        assertThat(firstParams("""
                steps:
                  - name: a
                    action: data/set
                    params:
                      map: "{{ {'a': {'b': 1}} }}"
                      text: "{{ 'x}}y' }}"
                      body: >
                        {{ [1, 2] }}
                """))
                .containsExactly(
                        entry("map", Map.of("a", Map.of("b", 1L))),
                        entry("text", "x}}y"),
                        entry("body", List.of(1L, 2L)));
    }

    @Test
    void ownKeysWinOverMergedOnesAndEarlierMergesOverLater() {
        Workflow workflow = bench.compile("""
                steps:
                  - {name: a, action: data/set, params: &first {x: 1, y: 1}}
                  - {name: b, action: data/set, params: {x: 0, <<: [*first, {y: 2, z: 2}], "<<": 3}}
                """);
        assertThat(Workbench.params(workflow.body().steps().get(1)))
                .isEqualTo(Map.of("x", 0L, "y", 1L, "z", 2L, "<<", 3L));
    }

    @Test
    void bytesOfAnotherEncodingAreNamedWithTheirPlace() {
        Path file =
                bench.write("w.yaml", "name: w\r\ndescription: café au lait\n".getBytes(StandardCharsets.ISO_8859_1));
        assertThat(bench.printed(file))
                .containsExactly("w.yaml:2:17: error: the byte 0xE9 is not valid UTF-8; save the file as UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            steps:\\n\\t- name: a                  | 3:1: error: a tab is used to indent; use spaces
            description: a\\n\\tsteps: b           | 3:1: error: a tab is used to indent; use spaces
            description: */5 * * * *               | 2:14: error: a value that starts with * is read as a YAML alias
            description: * * * * *                 | 2:14: error: a value that starts with * is read as a YAML alias
            description: {{ inputs.x }}/path       | 2:14: error: an unquoted {{ is read as a YAML map
            outputs: {a: at {{ inputs.x }}}        | 2:17: error: an unquoted {{ is read as a YAML map
            description: !inputs.x                 | 2:14: error: a value that starts with ! is read as a YAML tag
            description: ! inputs.x                | 2:14: error: a value that starts with ! is read as a YAML tag
            description: !(a == b)                 | 2:14: error: a value that starts with ! is read as a YAML tag
            description: !!java.io.File x          | 2:14: error: a value that starts with ! is read as a YAML tag
            description: "open\\nsteps: []         | 2:14: error: the quote that opens here is never closed
            description: Note: this                | 2:18: error: unexpected colon
            description: &base x\\noutputs: *bsae  | 3:10: error: no anchor "bsae" ends before this alias; did you mean "base"?
            outputs: &self {a: *self}              | 2:20: error: no anchor "self" ends before this alias
            outputs: {[a]: b}                      | 2:11: error: a key must be text
            outputs: {<<: 5}                       | 2:11: error: the merge key << takes a map
            description: a\\007b                   | 2:15: error: the character U+0007 cannot stand in YAML
            description: a\\0b                     | 2:15: error: the file holds a NUL character
            description: "\\\\UFFFFFFFF"           | error: invalid YAML
            outputs: [a                            | 2:12: error: invalid YAML
            description:\u00a0a\\nsteps: []         | 2:13: error: a no-break space stands where
            steps:\\n\u00a0\u00a0- name: a          | 3:1: error: a no-break space stands where
            outputs:\\n  a:\\n  \u00a0\u00a0b: 1    | 4:3: error: a no-break space stands where
            outputs:\\n  a:\\n    b:\u00a0c         | 4:7: error: a no-break space stands where
            description: @here                     | 2:14: error: a value cannot start with @
            description: "say "hi" now"            | 2:20: error: more text follows the closing "
            description: [WARN] disk               | 2:21: error: more text follows the closing ]
            steps:\\n  - name: a\\n   action: b    | 4:4: error: this line is not aligned with the list or map that starts on line 3
            description: “a”                       | 2:14: warning: curly quotes are part of the text
            name: again                            | 2:1: error: duplicate key "name"; it is already on line 1 (name)
            """)
    void aMistakeInYamlIsNamedWithItsPlace(String yaml, String problem) {
        assertThat(bench.printed("name: w\n" + yaml.translateEscapes()))
                .first()
                .asString()
                .contains(problem);
    }

    @Test
    void whatWasCopiedAlongWithAFileIsNamed() {
        assertThat(bench.printed("```yaml\n" + CLEAN + "```\n"))
                .containsExactly("w.yaml:1:1: error: this line is a Markdown code fence; remove both fences");
        assertThat(bench.printed("// mine\n{\"name\": \"w\"}"))
                .containsExactly("w.yaml:1:1: error: // starts no comment; remove it, or use #");
    }

    @Test
    void aNoBreakSpaceInsideTextIsText() {
        assertThat(bench.compile("description: Prix\u00a0:\u00a05\u00a0€\n" + STEPS)
                        .description())
                .isEqualTo("Prix\u00a0:\u00a05\u00a0€");
        assertThat(bench.compile("description: |\n  \u00a0a:\u00a0b\n" + STEPS).description())
                .isEqualTo("\u00a0a:\u00a0b\n");
    }

    @Test
    void everyUnquotedPlaceholderIsReportedBesideTheOtherProblems() {
        assertThat(bench.printed("name: W\n" + STEPS + "outputs:\n  a: {{ steps.a.output }}\n  b: {{ env.B }}\n"))
                .map(line -> line.replaceAll(" is read as.*\\(", " ("))
                .containsExactly(
                        "w.yaml:1:1: error: name must match ^[a-z][a-z0-9-]*$ (name)",
                        "w.yaml:4:6: error: an unquoted {{ (outputs.a)",
                        "w.yaml:5:6: error: an unquoted {{ (outputs.b)");
    }

    @Test
    void whatIsNoWorkflowSaysSo() {
        assertThat(bench.printed(Path.of("gone.yaml"))).containsExactly("gone.yaml: error: no such file");
        assertThat(bench.printed("- a"))
                .containsExactly("w.yaml: error: a workflow must be a map with a name and steps");
        assertThat(bench.printed("# nothing"))
                .containsExactly(
                        "w.yaml: error: name is required (name)",
                        "w.yaml: error: at least one step is required (steps)");
    }

    private Map<String, Object> firstParams(String yaml) {
        return Workbench.params(bench.compile(yaml).body().steps().get(0));
    }
}
