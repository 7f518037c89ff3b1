package dev.mantle.connectors.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.connectors.StepCall;
import dev.mantle.domain.value.Values;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SendingTest extends HttpFixture {
    @Test
    void aValueInTheQueryIsOneParameter() throws Exception {
        request("/s?q={{ q }}", "query_params", Values.ordered("tag", List.of("a+", 2), "none", null, "n", 2e7))
                .with("q", "a b&c=d#e")
                .run();
        assertThat(server.last().line()).isEqualTo("GET /s?q=a%20b%26c%3Dd%23e&tag=a%2B&tag=2&n=20000000");
    }

    @Test
    void whatAUrlCannotHoldIsEncodedAndTheRestIsKept() throws Exception {
        request("//é x/%41%?f[a]=1|2#part").run();
        assertThat(server.last().line()).isEqualTo("GET //%C3%A9%20x/%41%25?f%5Ba%5D=1%7C2");
    }

    @Test
    void aMapIsSentAsJsonWithAnyMethod() throws Exception {
        request("/", "body", Values.ordered("id", 12345678901234567L, "s", "é")).run();
        assertThat(server.last().line()).isEqualTo("GET /");
        assertThat(server.last().body()).isEqualTo("{\"id\":12345678901234567,\"s\":\"é\"}");
        assertThat(server.last().headers())
                .containsEntry("content-type", "application/json")
                .doesNotContainKey("upgrade");
    }

    @Test
    void aStringIsSentAsItIsWithTheStepsHeaders() throws Exception {
        Map<String, Object> headers =
                Values.ordered("content-type", "text/csv", "Content-Length", 1, "X-Name", "Zoë €", "X-None", null);
        request("/", "method", "patch", "body", "a,é\n", "headers", headers).run();
        assertThat(server.last().line()).isEqualTo("PATCH /");
        assertThat(server.last().body()).isEqualTo("a,é\n");
        assertThat(server.last().headers())
                .containsEntry("content-type", "text/csv")
                .containsEntry("x-name", "Zoë €")
                .doesNotContainKey("x-none");
    }

    @Test
    void sendsFormsAndFiles() throws Exception {
        request("/", "method", "POST", "form", Values.ordered("a b", "c&d", "e", true))
                .run();
        assertThat(server.last().body()).isEqualTo("a%20b=c%26d&e=true");
        assertThat(server.last().headers()).containsEntry("content-type", "application/x-www-form-urlencoded");

        Files.writeString(directory.resolve("up.txt"), "contents");
        request("/", "method", "PUT", "body_file", "up.txt").run();
        assertThat(server.last().body()).isEqualTo("contents");
        assertThat(request("/", "body_file", "gone.txt").failure()).hasMessageContaining("gone.txt is not a file");
    }

    @Test
    void aLineBreakInAHeaderIsRefused() {
        assertThat(request("/", "headers", Map.of("X-A", "1\r\nX-B: 2")).failure())
                .hasMessageContaining("X-A holds a line break");
        assertThat(request("/", "headers", Map.of("X-A\nX-B", "2")).failure()).hasMessageContaining("header's name");
        assertThat(request("/", "method", "GET / HTTP/1.1").failure()).hasMessageContaining("not an HTTP method");
        assertThat(server.requests).isEmpty();
    }

    @Test
    void aCredentialIsSentAsABearerTokenOrBasicAuth() throws Exception {
        request("/").withCredential(Map.of("api_key", "k3y\n")).run();
        request("/").withCredential(Map.of("username", "u", "password", "p:é")).run();
        request("/", "headers", Map.of("authorization", "Own"))
                .withCredential(Map.of("token", "t"))
                .run();
        new StepCall(action, directory, "url", server.url().replace("//", "//u:p%3A%C3%A9@")).run();
        assertThat(server.requests)
                .map(request -> request.headers().get("authorization"))
                .containsExactly("Bearer k3y", "Basic dTpwOsOp", "Own", "Basic dTpwOsOp");
        assertThat(request("/").withCredential(Map.of("other", "x")).failure())
                .hasMessageContaining("has nothing to send");
    }

    @Test
    void keepsNoCookies() throws Exception {
        server.answer("200 OK", new byte[0], "Set-Cookie: session=1");
        request("/").run();
        request("/").run();
        assertThat(server.last().headers()).doesNotContainKey("cookie");
    }

    @Test
    void aQueryParamThatTheUrlAlreadyHasIsNotRepeated() throws Exception {
        request("/?q=a+b&tag=x&page=2", "query_params", Values.ordered("q", "a b", "tag", List.of("x", "y", "y")))
                .run();
        assertThat(server.last().line()).isEqualTo("GET /?q=a+b&tag=x&page=2&tag=y&tag=y");
    }
}
