package dev.mantle.connectors.web;

import static dev.mantle.connectors.LoopbackServer.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.connectors.LoopbackServer;
import dev.mantle.connectors.StepCall;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxyResolverTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://a.example | http://plain:3128
            https://a.example | https://secure
            http://localhost:8080 |
            http://127.0.0.1 |
            http://[::1] |
            http://inner.example |
            http://a.inner.example |
            http://winner.example | http://plain:3128
            http://10.1.2.3 |
            http://one.example:81 |
            http://one.example | http://plain:3128
            """)
    void choosesByTheUsualVariables(String url, String proxy) {
        ProxyResolver proxies = new ProxyResolver(
                null,
                Map.of(
                        "http_proxy",
                        "plain:3128",
                        "HTTPS_PROXY",
                        "https://secure",
                        "NO_PROXY",
                        ".inner.example, 10.0.0.0/8,one.example:81"));
        assertThat(proxies.forUrl(HttpUrl.parse(url)).map(HttpUrl::origin)).isEqualTo(Optional.ofNullable(proxy));
    }

    @Test
    void logsInToAProxyAndAsksItForTheWholeUrl() throws Exception {
        try (LoopbackServer proxy = new LoopbackServer()) {
            proxy.handle((request, out) -> reply(
                    out,
                    request.headers().containsKey("proxy-authorization") ? "200 OK" : "407 Who",
                    new byte[0],
                    "Proxy-Authenticate: Basic realm=\"r\""));
            ProxyResolver proxies =
                    new ProxyResolver(null, Map.of("http_proxy", proxy.url().replace("//", "//u:p%40@")));
            assertThat(get("http://under_score.invalid/a?b", proxies)).isEqualTo(200);
            assertThat(proxy.last().line()).isEqualTo("GET http://under_score.invalid/a?b");
            assertThat(proxy.last().headers()).containsEntry("proxy-authorization", "Basic dTpwQA==");
        }
    }

    @Test
    void aProxyOfTheJvmIsUsedButNotForADeniedAddress() throws Exception {
        try (LoopbackServer proxy = new LoopbackServer()) {
            ProxyResolver proxies = new ProxyResolver(
                    ProxySelector.of(InetSocketAddress.createUnresolved(
                            "127.0.0.1", HttpUrl.parse(proxy.url()).port())),
                    Map.of());
            assertThatThrownBy(() -> get("http://127.0.0.2/", proxies, "127.0.0.2"))
                    .hasMessageContaining("http.deny");
            assertThat(get("http://127.0.0.3/", proxies, "127.0.0.2")).isEqualTo(200);
            assertThat(proxy.requests).map(LoopbackServer.Request::line).containsExactly("GET http://127.0.0.3/");
        }
    }

    private static int get(String url, ProxyResolver proxies, String... denied) {
        try (WebClient client = new WebClient(DeniedAddresses.of(List.of(denied)), () -> proxies)) {
            return client.send(
                    new WebRequest("GET", HttpUrl.parse(url), Map.of(), null),
                    new StepCall(null, Path.of("")),
                    WebResponse::status);
        }
    }
}
