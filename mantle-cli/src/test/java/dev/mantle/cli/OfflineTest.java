package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.cli.process.TerminalStreams;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

class OfflineTest extends InProcess {
    private static final String CHAIN = """
            name: chain
            steps:
              - {name: a, action: log/write, params: {message: first}}
              - {name: b, action: log/write, depends_on: [a], params: {message: second}}
              - {name: c, action: log/write, params: {message: "after {{ steps.b.status }}"}}
            """;

    @AfterEach
    void noDatabaseWasStarted() {
        assertThat(home().resolve("postgres")).doesNotExist();
    }

    @Test
    void validateReportsOnEveryFile() {
        write("flows/good.yaml", HELLO);
        write("flows/bad.yaml", "name: Bad\n");

        Result result = mantle("validate", "flows").exits(1);

        assertThat(result.out()).isEqualTo("flows/good.yaml: valid\n");
        assertThat(result.err()).isEqualTo("""
                flows/bad.yaml:1:1: error: name must match ^[a-z][a-z0-9-]*$ (name)
                flows/bad.yaml: error: at least one step is required (steps)
                Error: 2 errors in flows/bad.yaml
                """);
        assertThat(mantle("validate", "flows", "-o", "json").exits(1).list("files"))
                .extracting("valid")
                .containsExactly(false, true);
    }

    @Test
    void warningsFailOnlyWithStrict() {
        write("w.yaml", "name: w\nsteps: [{name: a, action: acme/thing}]");

        assertThat(mantle("validate", "w.yaml").ok().err()).contains("warning: unknown action");
        assertThat(mantle("run", "w.yaml", "--dry-run").err()).contains("warning: unknown action");
        assertThat(mantle("validate", "--strict", "w.yaml").exits(1).out()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"run", "apply", "plan", "graph"})
    void aBrokenFileFailsBeforeTheDatabaseIsStarted(String command) {
        write("bad.yaml", "name: Bad\n");

        Result result = mantle(command, "bad.yaml").exits(1);

        assertThat(result.err()).startsWith("bad.yaml:1:1: error: ");
        assertThat(result.error()).startsWith("Error: 2 errors in bad.yaml");
    }

    @ParameterizedTest
    @ValueSource(strings = {"run", "apply"})
    void whatIsNoFileGetsOneLine(String command) {
        assertThat(mantle(command, "none.yaml").exits(1).err()).isEqualTo("Error: none.yaml: no such file\n");
        assertThat(mantle(command, "/dev/null").exits(1).error()).contains("is a pipe or a device");
    }

    @Test
    void wrongInputsAreReportedTogether() {
        write("w.yaml", "name: w\ninputs: {n: {type: integer}, url: {}}\nsteps: [{name: a, action: data/set}]");

        assertThat(mantle("run", "w.yaml", "--input", "n=x", "--input", "ulr=y")
                        .exits(1)
                        .error())
                .contains("input \"n\"", "input \"url\" is required", "did you mean \"url\"?");
        assertThat(mantle("run", "w.yaml", "--trigger-data", "[1]").exits(1).error())
                .contains("--trigger-data must be a JSON object");
    }

    @Test
    void theReferenceComesFromTheDeclarations() {
        write("hello.yaml", HELLO);

        assertThat(mantle("actions").ok().out()).contains("http/request", "shell/run", "flow/sleep");
        assertThat(mantle("actions", "http/request").ok().out())
                .containsPattern("url +string +Required")
                .contains("Default timeout: 30s");
        assertThat(mantle("actions", "log/write", "-o", "json").ok().list("params"))
                .extracting("name")
                .containsExactly("message", "level");
        assertThat(mantle("actions", "http/reqest").exits(1).error()).contains("did you mean \"http/request\"?");
        assertThat(mantle("schema").ok().json()).containsKey("$schema");
        assertThat(mantle("graph", "hello.yaml").ok().out()).contains("flowchart", "compose");
        assertThat(mantle("graph", "hello.yaml", "--format", "dot").ok().out()).startsWith("digraph");
    }

    @Test
    void aDryRunShowsOrderAndParamsAndRunsNothing() {
        write("w.yaml", """
                name: w
                inputs: {file: {}}
                steps:
                  - {name: tell, action: log/write, params: {message: "{{ steps.make.output.stdout }}"}}
                  - {name: make, action: shell/run, params: {args: [touch, "{{ inputs.file }}"]}}
                """);

        String text = mantle("run", "w.yaml", "--dry-run", "--input", "file=made")
                .ok()
                .out();

        assertThat(text)
                .containsSubsequence(
                        "1. make (shell/run)",
                        "args: [\"touch\",\"made\"]",
                        "2. tell (log/write) after make",
                        "{{ steps.make.output.stdout }}");
        assertThat(folder.resolve("made")).doesNotExist();
        assertThat(mantle("run", "w.yaml", "--dry-run", "--input", "file=x", "-o", "json")
                        .ok()
                        .list("steps"))
                .extracting("path")
                .containsExactly("make", "tell");
    }

    @Test
    void oneStepRunsOnMocks() {
        write("hello.yaml", HELLO);

        Result result = mantle("run", "hello.yaml", "--step", "greet", "--mock", "compose={\"text\": \"a=b\"}")
                .ok();

        assertThat(result.out())
                .contains("  greet: completed", "  message: a=b")
                .doesNotContain("compose");
        assertThat(mantle("run", "hello.yaml", "--step", "greet").exits(1).error())
                .contains("--mock compose=");
    }

    @Test
    void anInteractiveRunEditsGoesBackAndSkips() {
        write("chain.yaml", CHAIN);
        typed = "r\nwhat\np\ne\nmessage=again\n\nr\ns\n\n";

        Result result = mantle("run", "chain.yaml", "--interactive").ok();

        assertThat(result.err())
                .containsSubsequence("[a] first", "[a] again", "[c] after skipped")
                .doesNotContain("[b]");
        assertThat(result.out()).contains("  b: skipped");
    }

    @Test
    void theEndOfInputAbortsAtABreakpoint() {
        write("chain.yaml", CHAIN);

        Result result =
                mantle("run", "chain.yaml", "--interactive", "--break", "b").exits(1);

        assertThat(result.err()).contains("[a] first", "Next: b").doesNotContain("Next: a", "[b]");
        assertThat(result.error()).isEqualTo("Error: the run was aborted");
    }

    @Test
    void onATerminalMissingInputsAreAskedForUntilTheyAreRight() {
        write("w.yaml", """
                name: w
                inputs: {n: {type: integer}, size: {enum: [s, m], default: m}}
                steps: [{name: a, action: log/write, params: {message: "{{ inputs.n }}{{ inputs.size }}"}}]
                """);
        terminals = new TerminalStreams(true, false, true);
        typed = "\nx\n3\n\n";

        Result result = mantle("run", "w.yaml", "--dry-run").ok();

        assertThat(result.err()).contains("n (integer): ", "is required", "size (s | m, Enter for \"m\"): ");
        assertThat(result.out()).contains("message: 3m");
        assertThat(mantle("run", "w.yaml", "--dry-run", "--input", "n=1").ok().err())
                .isEmpty();
    }

    @Test
    void testsAreCountedAndWrittenAsJunitXml() throws Exception {
        write("hello.yaml", HELLO);
        write("hello.test.yaml", """
                workflow: hello.yaml
                tests:
                  - {name: greets, expect: ["outputs.text == 'Hello, world'"]}
                  - {name: "a <wrong> & \\e one", inputs: {who: you}, expect: ["outputs.text == 'Bye'"]}
                """);
        write("broken.test.yaml", "tests: [");

        Result result = mantle("test", "--junit", "out/report.xml").exits(1);

        assertThat(result.out())
                .contains("PASS greets", "outputs.text == 'Bye'", "Hello, you")
                .endsWith("1 passed, 2 failed\n");
        Document report = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("out/report.xml").toFile());
        assertThat(report.getElementsByTagName("testcase").getLength()).isEqualTo(3);
        assertThat(report.getElementsByTagName("failure").getLength()).isEqualTo(2);
        assertThat(mantle("test", "hello.test.yaml", "-o", "json").exits(1).json())
                .containsEntry("passed", 1L)
                .containsEntry("failed", 1L);
    }

    @Test
    void colourNeedsATerminalAndHonoursNoColor() {
        write("hello.yaml", HELLO);
        terminals = new TerminalStreams(true, true, true);
        assertThat(mantle("validate", "hello.yaml").out()).contains("\u001b[32mvalid");

        variables.put("NO_COLOR", "1");
        assertThat(mantle("validate", "hello.yaml").out()).isEqualTo("hello.yaml: valid\n");
    }
}
