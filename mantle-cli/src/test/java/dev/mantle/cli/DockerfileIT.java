package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a container would start, with the image's variables and without Docker. */
class DockerfileIT {
    @Test
    void theImageRefusesToServeWithoutADatabaseUrl(@TempDir Path folder) throws Exception {
        List<String> dockerfile = Files.readAllLines(Path.of("../Dockerfile"));
        assertThat(dockerfile).contains("ENTRYPOINT [\"mantle\"]", "CMD [\"serve\"]");
        try (Installation installed = new Installation(folder)) {
            ProcessBuilder serve = installed.command(Installation.LAUNCHER.toString(), "serve");
            serve.environment().putAll(Map.of("MANTLE_CACHE", "off", "MANTLE_API_ADDRESS", "127.0.0.1:0"));
            dockerfile.stream()
                    .filter(line -> line.startsWith("ENV "))
                    .map(line -> line.substring("ENV ".length()).split("=", 2))
                    .forEach(variable -> serve.environment().putIfAbsent(variable[0], variable[1]));

            Result refused = installed.start(serve).end().exits(1);

            assertThat(refused.error()).contains("no database URL", "MANTLE_DATABASE_URL");
            assertThat(refused.out()).isEmpty();
            assertThat(installed.home()).doesNotExist();
        }
    }
}
