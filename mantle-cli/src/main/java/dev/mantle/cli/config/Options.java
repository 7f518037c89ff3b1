package dev.mantle.cli.config;

import dev.mantle.application.credential.EncryptionKey;
import dev.mantle.application.settings.Settings;
import dev.mantle.connectors.ConnectorsModule;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.domain.value.Durations;
import dev.mantle.http.HttpModule;
import dev.mantle.triggers.TriggersModule;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Every setting. A new one is a constant here and an entry in {@link #ALL}. */
public final class Options {
    private static final Settings ENGINE = Settings.defaults();

    public static final Setting<Optional<DatabaseUrl>> DATABASE_URL =
            new Setting<>("database.url", text -> Optional.of(DatabaseUrl.parse(text)), Optional.empty());
    public static final Setting<Boolean> DATABASE_EMBEDDED = new Setting<>("database.embedded", Parsers::truth, true);
    public static final Setting<LogLevel> LOG_LEVEL =
            new Setting<>("log.level", text -> Parsers.word(LogLevel.class, text), LogLevel.INFO);
    public static final Setting<OutputFormat> OUTPUT =
            new Setting<>("output", text -> Parsers.word(OutputFormat.class, text), OutputFormat.TEXT);
    public static final Setting<Duration> LEASE_DURATION =
            new Setting<>("engine.lease_duration", Parsers::lease, ENGINE.leaseDuration());
    public static final Setting<Integer> CAPACITY = new Setting<>("engine.capacity", Parsers::count, ENGINE.capacity());
    public static final Setting<Duration> SHUTDOWN_GRACE =
            new Setting<>("engine.shutdown_grace", Durations::parse, ENGINE.shutdownGrace());
    public static final Setting<Optional<Long>> MONTHLY_TOKENS =
            new Setting<>("engine.budget.global_monthly_token_limit", Parsers::tokenLimit, Optional.empty());
    public static final Setting<ResetMode> RESET_MODE =
            new Setting<>("engine.budget.reset_mode", text -> Parsers.word(ResetMode.class, text), ResetMode.CALENDAR);
    public static final Setting<Integer> RESET_DAY = new Setting<>("engine.budget.reset_day", Parsers::resetDay, 1);

    public static final Setting<Long> DEFINITION_SIZE = new Setting<>(
            "limits.definition_size", Parsers::size, ENGINE.limits().definitionBytes());
    public static final Setting<Integer> STEPS =
            new Setting<>("limits.steps", Parsers::count, ENGINE.limits().steps());
    public static final Setting<Long> OUTPUT_SIZE =
            new Setting<>("limits.output_size", Parsers::size, ENGINE.limits().outputBytes());
    public static final Setting<Integer> WORKFLOW_DEPTH = new Setting<>(
            "limits.workflow_depth", Parsers::count, ENGINE.limits().workflowDepth());
    public static final Setting<List<String>> HTTP_DENY =
            new Setting<>("http.deny", Parsers::addressRanges, ConnectorsModule.DEFAULT_HTTP_DENY, true);

    public static final Setting<Duration> MIN_POLL_INTERVAL =
            new Setting<>("triggers.min_poll_interval", Durations::parse, TriggersModule.DEFAULT_MIN_POLL_INTERVAL);

    public static final Setting<Optional<String>> ENCRYPTION_KEY = new Setting<>(
            "encryption.key", text -> Optional.of(EncryptionKey.parse(text).hex()), Optional.empty());
    public static final Setting<Optional<Path>> PLUGINS_DIRECTORY =
            new Setting<>("plugins.dir", text -> Optional.of(Parsers.path(text)), Optional.empty());

    public static final Setting<String> API_ADDRESS =
            new Setting<>("api.address", Parsers::address, HttpModule.DEFAULT_ADDRESS);
    public static final Setting<Boolean> METRICS_AUTH = new Setting<>("api.metrics_auth", Parsers::truth, false);
    public static final Setting<Long> BODY_SIZE =
            new Setting<>("limits.body_size", Parsers::size, HttpModule.DEFAULT_MAX_BODY_BYTES);

    static final List<Setting<?>> ALL = List.of(
            API_ADDRESS,
            METRICS_AUTH,
            BODY_SIZE,
            DATABASE_URL,
            DATABASE_EMBEDDED,
            LOG_LEVEL,
            OUTPUT,
            LEASE_DURATION,
            CAPACITY,
            SHUTDOWN_GRACE,
            MONTHLY_TOKENS,
            RESET_MODE,
            RESET_DAY,
            DEFINITION_SIZE,
            STEPS,
            OUTPUT_SIZE,
            WORKFLOW_DEPTH,
            ENCRYPTION_KEY,
            PLUGINS_DIRECTORY,
            MIN_POLL_INTERVAL,
            HTTP_DENY);

    private Options() {}
}
