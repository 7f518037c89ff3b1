package dev.mantle.application.credential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.value.Text;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
}
