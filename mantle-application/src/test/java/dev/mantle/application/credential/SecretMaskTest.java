package dev.mantle.application.credential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.value.Text;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretMaskTest {
    private static final String SECRET = "sk-pässword-123456";

    private final SecretMask mask = SecretMask.of(new Credential("c", Map.of("token", SECRET)), new JacksonJson());

    @Test
    void aStreamIsMaskedWhereverItsPiecesEnd() {
        byte[] text = ("sk-" + SECRET + SECRET + " é sk-pä").getBytes(StandardCharsets.UTF_8);
        for (int size = 1; size <= text.length; size++) {
            StreamMask stream = mask.stream();
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            for (int at = 0; at < text.length; at += size) {
                out.writeBytes(
                        stream.next(Arrays.copyOfRange(text, at, text.length), Math.min(size, text.length - at)));
            }
            out.writeBytes(stream.rest());

            assertThat(out.toString(StandardCharsets.UTF_8)).isEqualTo("sk-****** é sk-pä");
        }
    }

    @Test
    void aSecretThatAMessageCutShortIsMasked() {
        assertThat(mask.text("wait… bad key " + Text.abridge(SECRET, 15) + " sorry"))
                .isEqualTo("wait… bad key ***… sorry");
    }

    @Test
    void aSecretIsMaskedWithoutItsStraySpaceAndAsOtherLibrariesEscapeIt() {
        SecretMask pasted = SecretMask.of(new Credential("c", Map.of("token", "mädeUp/Token+a== ")), new JacksonJson());

        assertThat(Stream.of(
                                "mädeUp/Token+a==",
                                "mädeUp/Token+a\\u003d\\u003d",
                                "m\\u00e4deUp\\/Token+a==",
                                "m\\u00E4deUp/Token\\u002Ba==",
                                "m%C3%A4deUp/Token%2Ba%3D%3D",
                                "m%c3%a4deUp%2fToken%2ba%3d%3d")
                        .map(pasted::text))
                .containsOnly("***");
    }

    @Test
    void aNumberThatHoldsASecretBecomesAMaskedString() {
        SecretMask digits = SecretMask.of(new Credential("pin", Map.of("key", "12345678")), new JacksonJson());

        assertThat(digits.map(Map.of("n", List.of(12345678L, -912345678L, 12345678.5, 1234567L))))
                .containsEntry("n", List.of("***", "-9***", "***.5", 1234567L));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 40, 44, 45, 53, 55})
    void base64IsMaskedAtAnyOffsetAndAcrossItsLineBreaks(int offset) {
        byte[] data = ("u".repeat(offset) + SECRET + "\n").getBytes(StandardCharsets.UTF_8);

        for (Base64.Encoder encoder : List.of(
                Base64.getUrlEncoder(), Base64.getMimeEncoder(), Base64.getMimeEncoder(64, new byte[] {'\n'}))) {
            String encoded = encoder.encodeToString(data);
            StreamMask stream = mask.stream();
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            for (byte next : encoded.getBytes(StandardCharsets.UTF_8)) {
                out.writeBytes(stream.next(new byte[] {next}, 1));
            }
            out.writeBytes(stream.rest());

            assertThat(List.of(mask.text(encoded), out.toString(StandardCharsets.UTF_8)))
                    .allMatch(masked -> masked.matches("(?s)(dXV1|\\s)*.{0,3}\\*{3}.{0,5}"));
        }
    }

    @Test
    void anOrdinaryLineIsPassedOnAtOnceAlthoughItEndsLikeTheStartOfASecretInBase64() {
        byte[] line = "see c2s\n".getBytes(StandardCharsets.UTF_8);

        assertThat(mask.stream().next(line, line.length)).isEqualTo(line);
    }

    @Test
    void aSecretIsMaskedAsItIsWrittenInAPath() {
        SecretMask token = SecretMask.of(new Credential("c", Map.of("token", "12:made up/a+b=")), new JacksonJson());

        assertThat(Stream.of("12:made%20up%2Fa+b=", "12:made%20up/a+b=").map(token::text))
                .containsOnly("***");
    }
}
