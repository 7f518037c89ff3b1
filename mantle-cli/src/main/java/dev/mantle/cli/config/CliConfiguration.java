package dev.mantle.cli.config;

import dev.mantle.domain.workflow.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The settings of one command. A setting that was given wrongly keeps its default, and is among the problems. */
public final class CliConfiguration {
    private final Map<String, String> texts;
    private final Map<String, String> env;
    private final List<Problem> problems;
    private final Path home;
    private final Supplier<CliConfiguration> source;

    CliConfiguration(
            Map<String, String> texts,
            Map<String, String> env,
            List<Problem> problems,
            Path home,
            Supplier<CliConfiguration> source) {
        this.source = source;
        this.texts = texts;
        this.env = env;
        this.problems = problems;
        this.home = home;
    }

    public <T> T get(ConfigSetting<T> setting) {
        String text = texts.get(setting.key());
        return text == null ? setting.defaultValue() : setting.parser().apply(text);
    }

    /** The file's {@code env}. */
    public Map<String, String> env() {
        return env;
    }

    /** Where the embedded database and the files of executions are. */
    public Path home() {
        return home;
    }

    public List<Problem> problems() {
        return problems;
    }

    /** The settings as the file has them now. */
    public CliConfiguration readAgain() {
        return source.get();
    }
}
