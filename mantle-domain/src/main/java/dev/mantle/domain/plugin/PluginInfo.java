package dev.mantle.domain.plugin;

import dev.mantle.domain.Internal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A plugin, or a group of built-in actions.
 *
 * @param name that of its file, or of the built-in group
 * @param kind where its code is
 * @param version empty if it states none
 * @param description empty if it states none
 * @param enabled false if its steps are made to fail
 * @param actions their names, or {@code acme/*} for an executable that declares none
 * @param problem why it cannot be used, if it is broken
 */
public record PluginInfo(
        String name,
        Kind kind,
        String version,
        String description,
        boolean enabled,
        List<String> actions,
        @Nullable String problem) {

    @Internal
    public PluginInfo {}

    /** Where a plugin's code is. */
    public enum Kind {
        /** In Mantle, or in the application that embeds it. */
        BUILT_IN,
        /** In a jar in the plugins folder. */
        JAR,
        /** In a program in the plugins folder. */
        EXECUTABLE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
