package dev.mantle.cli.config;

import dev.mantle.domain.InvalidInputException;
import java.util.Locale;
import java.util.function.Function;

/**
 * One typed setting.
 *
 * @param key its path in the file, such as {@code engine.lease_duration}
 * @param parser reads its text, or throws {@link InvalidInputException}
 * @param isList whether the file may give a list, which the parser gets with commas between the items
 */
public record ConfigSetting<T>(String key, Function<String, T> parser, T defaultValue, boolean isList) {
    ConfigSetting(String key, Function<String, T> parser, T defaultValue) {
        this(key, parser, defaultValue, false);
    }

    public String variable() {
        return "MANTLE_" + key.toUpperCase(Locale.ROOT).replace('.', '_');
    }
}
