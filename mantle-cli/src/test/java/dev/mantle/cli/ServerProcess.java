package dev.mantle.cli;

import static org.awaitility.Awaitility.await;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A {@code mantle serve} of the built distribution, on a free port of loopback. */
final class ServerProcess {
    static final Json JSON = new JacksonJson();

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final Installation.Started started;

    ServerProcess(Installation installation, String... options) throws IOException {
        ProcessBuilder command = installation.command(
                Installation.LAUNCHER.toString(),
                Stream.concat(Stream.of("serve", "--api-address", "127.0.0.1:0"), Stream.of(options))
                        .toArray(String[]::new));
        command.environment().put("MANTLE_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        started = installation.start(command);
    }

    ServerProcess(Installation.Started started) {
        this.started = started;
    }

    static CompletableFuture<HttpResponse<String>> send(String method, String url, String body, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url)).method(method, HttpRequest.BodyPublishers.ofString(body));
        return CLIENT.sendAsync(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** Waits until it listens. */
    String address() {
        return (String) awaitLine("server listening").get("address");
    }

    CompletableFuture<HttpResponse<String>> post(String path, String body, String... headers) {
        return send("POST", "http://" + address() + path, body, headers);
    }

    Map<String, Object> awaitLine(String message) {
        return await().atMost(Installation.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .until(
                        () -> log().stream()
                                .filter(line -> message.equals(line.get("msg")))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    /** Every whole line of standard output, each of which must be a JSON object. */
    List<Map<String, Object>> log() throws IOException {
        String text = Files.readString(started.out());
        return text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .map(line -> Values.asMap(JSON.read(line)))
                .toList();
    }
}
