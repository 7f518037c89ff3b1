package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class UsageTest extends InProcess {
    @Test
    void everyCommandHasHelpWithAnExampleThatParses() {
        List<CommandLine> commands =
                withSubcommands(CommandRegistry.parser(new RootCommand())).toList();

        assertThat(commands).hasSizeGreaterThan(25);
        for (CommandLine command : commands) {
            String name = command.getCommandSpec().qualifiedName();
            String help = mantle(
                            (name + " --help").substring("mantle ".length()).split(" "))
                    .ok()
                    .out();
            assertThat(help).startsWith("Usage: " + name).contains("--database-url");
            assertThat(help.substring(help.indexOf("\nExample:\n"))).contains(name);
            for (String example : command.getCommandSpec().usageMessage().footer()) {
                String[] words = example.replaceFirst(".*?mantle ", "")
                        .replaceAll("'[^']*'", "x")
                        .replaceFirst("( \\|| >|\\)).*", "")
                        .split(" ");
                assertThat(CommandRegistry.parser(new RootCommand(), words)
                                .parseArgs(words)
                                .hasSubcommand())
                        .as(example)
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            valdate x.yaml                  | unknown command "valdate"; did you mean "validate"?
            run x --imput a=b               | unknown option "--imput"; did you mean "--input"?
            run                             | missing required parameter: 'WORKFLOW'
            run x --input a                 | must be a name, = and a value
            run x.yaml --version 2          | --version goes with a workflow's name
            run x --dry-run --step a        | choose one of
            run x --dry-run --detach        | store no execution
            run x --mock a={}               | --mock goes with --step
            logs --since yesterday          | invalid duration "yesterday"
            logs --limit 0                  | is not a whole number
            logs --status done              | must be one of
            logs --follow                   | needs the id
            resume --latest                 | need the id
            -o yaml version                 | "yaml" is not one of text, json
            cleanup                         | say what to remove
            cleanup --execution-days -1     | must be from 0
            db                              | a command is needed: status, stop, url (see 'mantle db --help')
            db stpo                         | did you mean "stop"?
            list                            | 'mantle workflows' lists workflows
            w.yaml                          | put 'run' before it
            -v                              | unknown option "-v" (see
            run x url=y                     | an input is given as --input NAME=VALUE
            run x --url y                   | an input is given as --input NAME=VALUE
            serve --port 1                  | write --api-address
            serve --api-address nowhere     | is not an address
            version now                     | unexpected argument "now"
            completion fish                 | bash and zsh
            """)
    void wrongUsageIsOneLineAndExitCodeTwo(String command, String message) {
        Result result = mantle(command.split(" ")).exits(2);

        assertThat(result.err()).hasLineCount(1).startsWith("Error: ").contains(message);
        assertThat(result.out()).isEmpty();
        assertThat(home()).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-o json version",
                "version -o json",
                "--output=JSON version",
                "-ojson --log-level warn version",
                "-o text version -o json"
            })
    void globalOptionsGoBeforeOrAfterTheCommand(String command) {
        assertThat(mantle(command.split(" ")).ok().json().get("version"))
                .asString()
                .matches("\\d+\\.\\d+\\.\\d+.*");
    }

    @Test
    void helpIsAlsoACommand() {
        assertThat(mantle("help").ok().out()).isEqualTo(mantle("--help").out());
        assertThat(mantle("help", "audit").ok().out())
                .startsWith("Usage: mantle audit")
                .contains("(default: 50)");
    }

    @Test
    void theVersionIsAlsoAnOption() {
        assertThat(mantle("--version").ok().out())
                .startsWith("mantle ")
                .isEqualTo(mantle("version").out());
    }

    @Test
    void completionKnowsEveryCommandAndItsOptions() {
        assertThat(mantle("completion", "zsh").ok().out())
                .contains("rollback", "--idempotency-key", "_picocli_mantle_db_stop");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "logs postgres://me:hunter2@127.0.0.1:1/db x postgres://me:hunter2@127.0.0.1:1/db",
                "logs --databse-url=postgres://me:hunter2@127.0.0.1:1/db",
                "logs --database-url postgres://me:hunter2@127.0.0.1:1/db --log-level debug",
                "logs --database-url mysql://me:hunter2@127.0.0.1:1/db",
                "logs --database-url jdbc:postgresql://127.0.0.1:1/db?user=me&password=hunter2 --log-level debug",
                "logs --config jdbc:postgresql://127.0.0.1:1/db?password=hunter2"
            })
    void noErrorShowsAPassword(String command) {
        Result result = mantle(command.split(" "));

        assertThat(result.code()).isNotZero();
        assertThat(result.out() + result.err()).contains("Error: ").doesNotContain("hunter2");
    }

    @Test
    void aStackTraceIsShownOnlyAtDebug() {
        variables.put("MANTLE_DATABASE_URL", "postgres://me@127.0.0.1:1/db");

        assertThat(mantle("init").exits(1).err()).hasLineCount(1).startsWith("Error: failed to connect to database: ");
        assertThat(mantle("init", "--log-level", "debug").err()).contains("\tat dev.mantle");
    }

    private static Stream<CommandLine> withSubcommands(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(UsageTest::withSubcommands));
    }
}
