package dev.mantle.connectors.http;

import static dev.mantle.connectors.LoopbackServer.reply;
import static dev.mantle.connectors.LoopbackServer.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.mantle.connectors.LoopbackServer;
import dev.mantle.connectors.StepCall;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Values;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RedirectsTest extends HttpFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            302 | ../c d?é | GET /c%20d?%C3%A9 | ''
            303 | /c | GET /c | ''
            307 | c | POST /a/c | data
            308 | ?page=2 | POST /a/b?page=2 | data
            """)
    void followsWithinAnOriginWithItsHeaders(int status, String location, String line, String body) throws Exception {
        server.handle((request, out) -> reply(
                out,
                server.requests.size() == 1 ? status + " Moved" : "200 OK",
                utf8("here"),
                "Location: " + location));
        assertThat(request("/a/b", "method", "POST", "body", "data")
                        .withCredential(Map.of("token", "t"))
                        .run())
                .containsEntry("status", 200L);
        assertThat(server.last().line()).isEqualTo(line);
        assertThat(server.last().body()).isEqualTo(body);
        assertThat(server.last().headers()).containsEntry("authorization", "Bearer t");
    }

    @Test
    void anotherOriginGetsNoCredentialOrCustomHeader() throws Exception {
        try (LoopbackServer other = new LoopbackServer()) {
            server.answer("307 Moved", new byte[0], "Location: " + other.url());
            request("/", "headers", Map.of("X-Api-Key", "k", "Cookie", "c"))
                    .withCredential(Map.of("token", "t"))
                    .run();
            assertThat(other.last().headers()).doesNotContainKeys("authorization", "x-api-key", "cookie");
        }
    }

    @Test
    void refusesALoopAndOtherSchemes() {
        server.answer("302 Found", new byte[0], "Location: /again");
        assertThat(request("/").failure()).hasMessageContaining("redirected more than 10 times");
        server.answer("302 Found", new byte[0], "Location: file:///nothing");
        assertThat(request("/").failure()).hasMessageContaining("must start with http://");
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "localhost", "[::ffff:127.0.0.1]"})
    void aDeniedAddressIsRefusedByAnyName(String host) {
        try (HttpRequestAction guarded = denying("127.0.0.0/8", "::1")) {
            ActionException failure =
                    new StepCall(guarded, directory, "url", server.url().replace("127.0.0.1", host)).failure();
            assertThat(failure).hasMessageContaining("is in http.deny");
            assertThat(failure.isRetryable()).isFalse();
            assertThat(server.requests).isEmpty();
        }
    }

    @Test
    void aDeniedAddressIsRefusedAtARedirect() throws Exception {
        try (HttpRequestAction guarded = denying("127.0.0.2");
                LoopbackServer denied = secondAddress()) {
            server.answer("302 Found", new byte[0], "Location: " + denied.url());
            assertThat(new StepCall(guarded, directory, "url", server.url()).failure())
                    .hasMessageContaining("is in http.deny (127.0.0.2)");
            assertThat(server.requests).hasSize(1);
            assertThat(denied.requests).isEmpty();
        }
    }

    private static LoopbackServer secondAddress() {
        try {
            return new LoopbackServer("127.0.0.2");
        } catch (UncheckedIOException e) {
            return abort("this machine has one loopback address");
        }
    }

    @Test
    void cookiesLastThroughOneRequestsRedirects() throws Exception {
        server.handle((request, out) -> {
            switch (request.line()) {
                case "POST /login" ->
                    LoopbackServer.reply(
                            out,
                            "302 Found",
                            new byte[0],
                            "Location: /next",
                            "Set-Cookie: sid=new; Path=/; Expires=Wed, 21 Oct 2099 07:28:00 GMT; HttpOnly",
                            "Set-Cookie: once={\"a\": \"b=\"}; Max-Age=60",
                            "Set-Cookie: tls=1; Secure",
                            "Set-Cookie: other=1; Path=/other",
                            "Set-Cookie: foreign=1; Domain=example.com");
                case "GET /next" ->
                    LoopbackServer.reply(
                            out, "302 Found", new byte[0], "Location: /home", "Set-Cookie: once=; Max-Age=0");
                default -> LoopbackServer.reply(out, "200 OK", new byte[0]);
            }
        });
        request("/login", "method", "POST", "headers", Map.of("cookie", "own=1; sid=old"))
                .run();
        request("/home").run();
        assertThat(server.requests)
                .map(request ->
                        Set.of(request.headers().getOrDefault("cookie", "none").split("; ")))
                .containsExactly(
                        Set.of("own=1", "sid=old"),
                        Set.of("own=1", "sid=new", "once={\"a\": \"b=\"}"),
                        Set.of("own=1", "sid=new"),
                        Set.of("none"));
    }

    @Test
    void aCookieDoesNotFollowARedirectToAnotherHost() throws Exception {
        String elsewhere = server.url().replace("127.0.0.1", "localhost") + "/there";
        server.handle((request, out) -> LoopbackServer.reply(
                out,
                request.line().endsWith("there") ? "200 OK" : "302 Found",
                new byte[0],
                "Location: " + elsewhere,
                "Set-Cookie: sid=1"));
        request("/").run();
        assertThat(server.last().line()).isEqualTo("GET /there");
        assertThat(server.last().headers()).doesNotContainKey("cookie");
    }

    @Test
    void aRedirectThatIsNotFollowedIsTheReplyAndReplacesNoFile() throws Exception {
        server.answer("302 Found", new byte[0], "Location: /home", "Set-Cookie: sid=1");
        Map<String, Object> output =
                request("/", "follow_redirects", false, "output_file", "page").run();
        assertThat(output).containsEntry("status", 302L);
        assertThat(Values.asMap(output.get("headers"))).containsEntry("set-cookie", "sid=1");
        assertThat(directory.resolve("page")).doesNotExist();
    }
}
