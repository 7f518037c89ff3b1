package dev.mantle.connectors.http;

import static dev.mantle.connectors.LoopbackServer.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.connectors.LoopbackServer;
import dev.mantle.connectors.StepCall;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingsTest extends HttpFixture {
    private static final byte[] BROTLI = Base64.getDecoder().decode("Cw6AeyJhIjogImJyb3RsaSBicm90bGkgYnJvdGxpIn0D");
    private static final Map<String, String> JSON_TYPE =
            Map.of("content-type", "application/vnd.api+json; charset=utf-8");

    @Test
    void brotliIsDecodedAloneAndUnderAnotherEncoding() throws Exception {
        ByteArrayOutputStream twice = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(twice)) {
            gzip.write(BROTLI);
        }
        server.answer("200 OK", BROTLI, "Content-Encoding: BR");
        assertThat(request("/").run()).containsEntry("json", Map.of("a", "brotli brotli brotli"));
        server.answer("200 OK", twice.toByteArray(), "Content-Encoding: br, identity", "Content-Encoding: gzip");
        assertThat(request("/").run()).containsEntry("json", Map.of("a", "brotli brotli brotli"));
        server.answer("200 OK", Arrays.copyOf(BROTLI, BROTLI.length - 3), "Content-Encoding: br");
        assertThat(request("/").failure()).hasMessageContaining("Brotli");
    }

    @Test
    void anUnknownEncodingIsNamedUnlessNoBodyIsLost() throws Exception {
        server.answer("200 OK", utf8("x"), "Content-Encoding: zstd");
        assertThat(request("/").failure()).hasMessageContaining("Content-Encoding \"zstd\"");
        server.answer("503 Busy", utf8("x"), "Content-Encoding: zstd");
        assertThat(request("/").failure()).hasMessageContaining("returned 503");
        server.answer("200 OK", new byte[0], "Content-Encoding: zstd");
        assertThat(request("/").run()).containsEntry("body", "");
        server.answer("200 OK", utf8("plain"), "Content-Encoding: UTF-8");
        assertThat(request("/").run()).containsEntry("body", "plain");
    }

    @Test
    void aCharsetLabelMeansWhatItMeansToABrowser() throws Exception {
        server.answer("200 OK", HexFormat.of().parseHex("9335208094"), "Content-Type: text/plain; charset=iso-8859-1");
        assertThat(request("/").run()).containsEntry("body", "“5 €”");
    }

    @Test
    void bytesAreSentAsBytes() throws Exception {
        request("/", "method", "PUT", "body_base64", "AMOp\nPz8_\n").run();
        assertThat(server.last().body()).isEqualTo("\0é???");
        assertThat(server.last().headers()).containsEntry("content-type", "application/octet-stream");
        assertThat(request("/", "body_base64", "no!").failure()).hasMessageContaining("not valid Base64");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x\", \"role\": \"admin", "line\nbreak \\", "\u0001 é 😀"})
    void aValueInAJsonStringStaysInThatString(String value) throws Exception {
        String body =
                "{\"a\\\"\": \"{{ v }}\", \"b\": {{ [v] }}, \"c\": \"\\\\{{ v }}\", \"d\": \"\\{{ v }}\", \"n\": {{ 1 }}}";
        request("/", "method", "POST", "headers", JSON_TYPE, "body", body)
                .with("v", value)
                .run();
        assertThat(StepCall.JSON.read(server.last().body()))
                .isEqualTo(Map.of("a\"", value, "b", List.of(value), "c", "\\" + value, "d", "\\" + value, "n", 1L));
    }

    @Test
    void rawAWholePlaceholderAndOtherTypesAreNotEscaped() throws Exception {
        request("/", "headers", JSON_TYPE, "body", "[\"{{ raw(v) }}\"]")
                .with("v", "a\", \"b")
                .run();
        request("/", "headers", JSON_TYPE, "body", "{{ v }}")
                .with("v", "[\"a\"]")
                .run();
        request("/", "body", "say \"{{ v }}\"").with("v", "\"").run();
        assertThat(server.requests)
                .map(LoopbackServer.Request::body)
                .containsExactly("[\"a\", \"b\"]", "[\"a\"]", "say \"\"\"");
    }
}
