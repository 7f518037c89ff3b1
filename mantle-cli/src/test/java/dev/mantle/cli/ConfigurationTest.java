package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.cli.config.CliConfiguration;
import dev.mantle.cli.config.ConfigurationReader;
import dev.mantle.cli.config.KnownSettings;
import dev.mantle.cli.config.LogLevel;
import dev.mantle.cli.config.OutputFormat;
import dev.mantle.cli.config.TokenLimitResetMode;
import dev.mantle.cli.process.ProcessEnvironment;
import dev.mantle.cli.process.TerminalStreams;
import dev.mantle.cli.terminal.TerminalOutput;
import dev.mantle.cli.wiring.ConfiguredDatabase;
import dev.mantle.connectors.ConnectorsModule;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest extends InProcess {
    @Test
    void withNothingSetTheDefaultsHold() {
        CliConfiguration configuration = read();

        assertThat(configuration.problems()).isEmpty();
        assertThat(configuration.get(KnownSettings.DATABASE_URL)).isEmpty();
        assertThat(configuration.get(KnownSettings.LOG_LEVEL)).isEqualTo(LogLevel.INFO);
        assertThat(configuration.get(KnownSettings.OUTPUT)).isEqualTo(OutputFormat.TEXT);
        assertThat(configuration.get(KnownSettings.LEASE_DURATION)).hasSeconds(15);
        assertThat(configuration.get(KnownSettings.CAPACITY))
                .isEqualTo(Runtime.version().feature() >= 21 ? 2048 : 256);
        assertThat(configuration.get(KnownSettings.SHUTDOWN_GRACE)).hasSeconds(30);
        assertThat(configuration.get(KnownSettings.MONTHLY_TOKENS)).isEmpty();
        assertThat(configuration.get(KnownSettings.RESET_MODE)).isEqualTo(TokenLimitResetMode.CALENDAR);
        assertThat(configuration.get(KnownSettings.RESET_DAY)).isEqualTo(1);
        assertThat(configuration.get(KnownSettings.DEFINITION_SIZE)).isEqualTo(2 << 20);
        assertThat(configuration.get(KnownSettings.STEPS)).isEqualTo(2000);
        assertThat(configuration.get(KnownSettings.OUTPUT_SIZE)).isEqualTo(10 << 20);
        assertThat(configuration.get(KnownSettings.WORKFLOW_DEPTH)).isEqualTo(10);
        assertThat(configuration.get(KnownSettings.HTTP_DENY)).isEqualTo(ConnectorsModule.DEFAULT_HTTP_DENY);
    }

    @Test
    void aFlagWinsOverAVariableAndThatOverTheFile() {
        write("mantle.yaml", "log: {level: error}\nengine: {lease_duration: 1m, capacity: 7}\nlimits.steps: 9");
        variables.putAll(
                Map.of("MANTLE_LOG_LEVEL", "warn", "MANTLE_ENGINE_LEASE_DURATION", "5s", "MANTLE_ENGINE_CAPACITY", ""));

        CliConfiguration configuration =
                read(new ConfigurationReader.Flag("--log-level", KnownSettings.LOG_LEVEL, "debug"));

        assertThat(configuration.get(KnownSettings.LOG_LEVEL)).isEqualTo(LogLevel.DEBUG);
        assertThat(configuration.get(KnownSettings.LEASE_DURATION)).hasSeconds(5);
        assertThat(configuration.get(KnownSettings.CAPACITY)).isEqualTo(7);
        assertThat(configuration.get(KnownSettings.STEPS)).isEqualTo(9);
    }

    @Test
    void aTokenLimitMayBeLargeButNotZeroAndResetsOnADayThatEveryMonthHas() {
        write("mantle.yaml", "engine: {budget: {global_monthly_token_limit: 0, reset_day: 29}}");
        variables.put("MANTLE_ENGINE_BUDGET_GLOBAL_MONTHLY_TOKEN_LIMIT", "5000000000");

        CliConfiguration configuration = read();

        assertThat(configuration.get(KnownSettings.MONTHLY_TOKENS)).contains(5_000_000_000L);
        assertThat(configuration.problems().toString()).contains("leave the setting out", "a day from 1 to 28");
    }

    @Test
    void theFileMayEndInYml() {
        write("mantle.yml", "engine: {capacity: 7}");

        assertThat(read().get(KnownSettings.CAPACITY)).isEqualTo(7);
    }

    @Test
    void onlyTheSizeOfAnExecutionMayBeLargerThanWhatMemoryHolds() {
        write("mantle.yaml", "limits: {execution_size: 20GiB, output_size: 1GiB}");

        assertThat(read().get(KnownSettings.EXECUTION_SIZE)).isEqualTo(20L << 30);
        assertThat(read().problems()).singleElement().asString().contains("output_size", "up to 256 MiB");
    }

    @Test
    void listsAndSizesHaveBothForms() {
        write("mantle.yaml", "http: {deny: [127.0.0.2, '::1']}\nlimits: {output_size: 64 KiB}");
        assertThat(read().get(KnownSettings.HTTP_DENY)).containsExactly("127.0.0.2", "::1");
        assertThat(read().get(KnownSettings.OUTPUT_SIZE)).isEqualTo(65_536);

        variables.putAll(Map.of("MANTLE_HTTP_DENY", "127.0.0.0/8, ::1", "MANTLE_LIMITS_OUTPUT_SIZE", "1000"));
        assertThat(read().get(KnownSettings.HTTP_DENY)).containsExactly("127.0.0.0/8", "::1");
        assertThat(read().get(KnownSettings.OUTPUT_SIZE)).isEqualTo(1000);

        variables.put("MANTLE_HTTP_DENY", "[]");
        assertThat(read().get(KnownSettings.HTTP_DENY)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# nothing yet\n", "\uFEFF---\r\ndatabase:\r\n  # url: x\r\nenv:\r\n"})
    void aFileWithNoSettingsIsFine(String text) {
        write("mantle.yaml", text);

        assertThat(read().problems()).isEmpty();
    }

    @Test
    void allErrorsAreShownAtOnceWithTheNearestKey() {
        write("mantle.yaml", """
                engine:
                  lease_duraton: 5s
                  capacity: many
                database: postgres://me:hunter2@127.0.0.1:1/db
                level: debug
                http: {deny: [somewhere]}
                """);
        variables.put("MANTLE_ENGINE_LEASE_DURATION", "1ms");

        Result result = mantle("logs").exits(1);

        assertThat(result.err())
                .doesNotContain("hunter2")
                .contains(
                        "mantle.yaml:2:3: error: unknown key \"lease_duraton\"; did you mean \"lease_duration\"?",
                        "mantle.yaml:3:3: error: \"many\" is not a whole number",
                        "mantle.yaml:4:1: error: database must be a map with the keys url",
                        "mantle.yaml:5:1: error: unknown key \"level\"; did you mean \"log.level\"?",
                        "somewhere",
                        "MANTLE_ENGINE_LEASE_DURATION: error: the lease duration must be at least 100ms");
        assertThat(result.error()).startsWith("Error: the configuration has 6 errors");
        assertThat(home()).doesNotExist();
    }

    @Test
    void aNamedFileMustExist() {
        assertThat(mantle("logs", "--config", "none.yaml").exits(1).err()).contains("none.yaml: error: no such file");

        variables.put("MANTLE_CONFIG", "gone.yaml");
        assertThat(mantle("logs").exits(1).err()).contains("gone.yaml: error: no such file");
    }

    @Test
    void aBrokenConfigurationDoesNotStopValidate() {
        write("mantle.yaml", "database: [");
        write("hello.yaml", HELLO);

        Result result = mantle("validate", "hello.yaml").ok();

        assertThat(result.out()).isEqualTo("hello.yaml: valid\n");
        assertThat(result.err()).startsWith("Warning: the configuration has 1 error");
    }

    @Test
    void expressionsReadEnvFromVariablesAndElseFromTheFile() {
        write("mantle.yaml", "env: {A: 1.10, B: file}");
        variables.put("MANTLE_ENV_B", "variable");
        write("w.yaml", "name: w\nsteps: [{name: a, action: log/write, params: {message: '{{ env.A }} {{ env.B }}'}}]");

        assertThat(mantle("run", "w.yaml", "--dry-run").ok().out()).contains("message: 1.10 variable");
    }

    @Test
    void theLimitsReachTheEngine() {
        write("hello.yaml", HELLO);
        variables.put("MANTLE_LIMITS_STEPS", "1");

        assertThat(mantle("validate", "hello.yaml").exits(1).err()).contains("limit");
    }

    @ParameterizedTest
    @CsvSource({
        "postgres://db.invalid/x, true",
        "postgres://db.invalid/x?sslmode=disable, true",
        "postgres://db.invalid/x?sslmode=require, false",
        "postgres://LOCALHOST/x, false"
    })
    void aRemoteUrlThatMayBeUnencryptedEarnsAWarning(String url, boolean warned) {
        variables.put("MANTLE_DATABASE_URL", url);

        assertThat(new ConfiguredDatabase(read(), new TerminalOutput(host()))
                        .warning()
                        .isPresent())
                .isEqualTo(warned);
    }

    private CliConfiguration read(ConfigurationReader.Flag... flags) {
        return ConfigurationReader.read(host(), null, List.of(flags));
    }

    private ProcessEnvironment host() {
        OutputStream nowhere = OutputStream.nullOutputStream();
        return new ProcessEnvironment(
                variables,
                folder,
                InputStream.nullInputStream(),
                nowhere,
                nowhere,
                TerminalStreams.NONE,
                new Running(),
                Clock.systemUTC());
    }
}
