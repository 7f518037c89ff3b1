package dev.mantle.application.credential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.action.Credential;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlPasswordsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            url | postgres://app:correct-horse@db/shop                     | correct-horse
            key | postgres://app:c%40rrect+horse@db/shop                   | c@rrect+horse
            key | postgres://app:c%40rrect+horse@db/shop                   | c%40rrect+horse
            url | postgres://app:c@rrect/horse@db/shop                     | c@rrect/horse
            url | postgres://app:correct-horse@db/shop?application_name=a@b | correct-horse
            url | jdbc:postgresql://db/shop?password=correct+horse&user=app | correct horse
            """)
    void aPasswordInsideAUrlIsMaskedByItself(String field, String url, String password) {
        SecretMask mask = SecretMask.of(new Credential("db", Map.of(field, url)), new JacksonJson());

        assertThat(mask.text("app at db said " + password + "!")).isEqualTo("app at db said ***!");
    }

    @Test
    void aUrlWithoutAPasswordHasNothingToMask() {
        assertThat(UrlPasswords.in("https://example.com:8443/v1/messages")).isEmpty();
    }
}
