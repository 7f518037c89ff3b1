package dev.mantle.connectors.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.connectors.StepCall;
import dev.mantle.connectors.web.HttpUrl;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.expression.ExpressionScope;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlTemplateTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://h/{{ x }}/end | a/b c?%2e..é | http://h/a/b%20c%3F%252e..%C3%A9/end
            http://h/?next={{ x }} | ../a | http://h/?next=..%2Fa
            {{ x }} | http://h/a?b=c d | http://h/a?b=c d
            {{ x }}/v1/{{ x }} | http://h | http://h/v1/http%3A//h
            {{ 'http://h' }}{{ x }} | /a b | http://h/a%20b
            http://{{ x }}/a | h.example:8080 | http://h.example:8080/a
            http://h:{{ x }}/a | 8080 | http://h:8080/a
            http://api{{ x }}.example.com | 2 | http://api2.example.com
            http://u:{{ x }}@h/ | p@/s | http://u:p%40%2Fs@h/
            http://h/../{{ raw(x) }} | ../a?b | http://h/../../a?b
            """)
    void encodesAValueForItsPlace(String template, String value, String url) {
        assertThat(join(template, value)).isEqualTo(url);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://h/a/{{ x }} | ../b | path
            http://h/a/{{ x }}?q | .. | path
            http://h/a/{{ x }}{{ x }}/b | . | path
            http://h/a/.{{ x }} | ./b | path
            http://{{ x }}.example.com | other.example/ | host
            http://example.com{{ x }} | .other.example | host
            http://example.com{{ x }} | @other.example | host
            """)
    void refusesAValueThatWouldLeadElsewhere(String template, String value, String part) {
        assertThatThrownBy(() -> join(template, value))
                .isInstanceOf(ActionException.class)
                .hasMessageContaining("url's " + part);
    }

    @Property(seed = "1", tries = 200)
    void anyTextSurvivesAsOneQueryParameter(@ForAll String value) {
        String target = HttpUrl.parse(join("http://h/?q={{ x }}&end", value)).target();
        assertThat(target).matches("/\\?q=[^&]*&end");
        assertThat(URLDecoder.decode(target.substring(4, target.length() - 4), StandardCharsets.UTF_8))
                .isEqualTo(value);
    }

    private static String join(String template, String value) {
        return UrlTemplate.join(
                StepCall.template(template).fragments(new ExpressionScope(Map.of("x", value), Instant.EPOCH)));
    }
}
