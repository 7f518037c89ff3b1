package dev.mantle.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.cli.process.ProcessEnvironment;
import dev.mantle.cli.process.TerminalStreams;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HomeDirectoryTest {
    @ParameterizedTest
    @CsvSource({
        "Linux, UNUSED, x, /home/me/.local/share/mantle",
        "Linux, XDG_DATA_HOME, /data, /data/mantle",
        "Linux, XDG_DATA_HOME, relative, /home/me/.local/share/mantle",
        "Linux, MANTLE_HOME, state, /project/state",
        "Mac OS X, UNUSED, x, /home/me/Library/Application Support/mantle",
        "Windows 11, LOCALAPPDATA, /local, /local/mantle"
    })
    void theHomeIsWhereThePlatformKeepsUserData(String system, String variable, String value, Path expected) {
        ProcessEnvironment host = new ProcessEnvironment(
                Map.of("HOME", "/home/me", variable, value),
                Path.of("/project"),
                null,
                null,
                null,
                TerminalStreams.NONE,
                null,
                null);

        assertThat(HomeDirectory.of(host, system)).isEqualTo(expected);
    }
}
