package dev.mantle.cli.config;

import dev.mantle.cli.process.ProcessEnvironment;
import java.nio.file.Path;

/** Finds {@code MANTLE_HOME}, which is by default in the platform's place for a user's data. */
final class HomeDirectory {
    private HomeDirectory() {}

    static Path of(ProcessEnvironment process, String system) {
        Path home = process.variable("MANTLE_HOME")
                .map(Path::of)
                .orElseGet(() -> userData(process, system).resolve("mantle"));
        return process.workingDirectory().resolve(home).normalize();
    }

    private static Path userData(ProcessEnvironment process, String system) {
        Path user = Path.of(process.variable("HOME").orElseGet(() -> System.getProperty("user.home")));
        if (system.startsWith("Mac")) {
            return user.resolve("Library/Application Support");
        } else if (system.startsWith("Windows")) {
            return process.variable("LOCALAPPDATA").map(Path::of).orElse(user.resolve("AppData/Local"));
        }
        return process.variable("XDG_DATA_HOME")
                .map(Path::of)
                .filter(Path::isAbsolute)
                .orElse(user.resolve(".local/share"));
    }
}
