package dev.mantle.application.credential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.action.Credential;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlSecretsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            url | postgres://app:correct-horse@db/shop                     | correct-horse
            key | postgres://app:c%40rrect+horse@db/shop                   | c@rrect+horse
            key | postgres://app:c%40rrect+horse@db/shop                   | c%40rrect+horse
            url | postgres://app:c@rrect/horse@db/shop                     | c@rrect/horse
            url | postgres://app:correct-horse@db/shop?application_name=a@b | correct-horse
            url | jdbc:postgresql://db/shop?password=correct+horse&user=app | correct horse
            webhook_url | https://chat.example/hooks/T1/s3cret-word        | s3cret-word
            webhook_url | https://chat.example/hooks/T1/s3cret-word        | /hooks/T1/s3cret-word
            url | https://chat.example/services/T01/B02/q7Lm2XcV9bNp4RtY8wZk   | q7Lm2XcV9bNp4RtY8wZk
            url | https://api.example/bot12345:AAHd-qTcv9CH1_vGWJx/send        | AAHd-qTcv9CH1_vGWJx
            url | https://ping.example/0b5cbb3e-7a54-4c0e-9d3f-2a41f1f7a001    | 0b5cbb3e-7a54-4c0e-9d3f-2a41f1f7a001
            url | https://tok_9f8e7d6c5b4a3210@git.example/repo                | tok_9f8e7d6c5b4a3210
            url | https://flow.example/run?v=1&sig=made%2Fup-signature         | made/up-signature
            passphrase | correct horse battery                                 | correct horse battery
            """)
    void aSecretInsideAUrlIsMaskedByItself(String field, String url, String password) {
        SecretMask mask = SecretMask.of(new Credential("db", Map.of(field, url)), new JacksonJson());

        assertThat(mask.text("app at db said " + password + "!")).isEqualTo("app at db said ***!");
    }

    @Test
    void aUrlWithoutAPasswordHasNothingToMask() {
        assertThat(UrlSecrets.in("https://example.com:8443/v1/gpt-4o-mini-2024-07-18?api-version=2024-10-21", false))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "/services/T01/B02/q7Lm2XcV9bNp4RtY8wZk, /services/T01/B02/***",
        "/bot12345:AAHd-qTcv9CH1_vGWJx/send/, /***/send/",
        "/orders/0b5cbb3e-7a54-4c0e-9d3f-2a41f1f7a001/shipping-addresses, /orders/0b5cbb3e-7a54-4c0e-9d3f-2a41f1f7a001/shipping-addresses",
        "/v1/conversations.history/batchUpdateSpreadsheetValues, /v1/conversations.history/batchUpdateSpreadsheetValues"
    })
    void aMessageShowsAPathWithoutItsTokens(String path, String shown) {
        assertThat(UrlSecrets.maskTokens(path)).isEqualTo(shown);
    }
}
