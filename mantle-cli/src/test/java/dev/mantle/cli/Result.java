package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a command printed, and its exit code. */
record Result(int code, String out, String err) {
    private static final Pattern ID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    static String idIn(String text) {
        Matcher id = ID.matcher(text);
        assertThat(id.find()).as("an id in %s", text).isTrue();
        return id.group();
    }

    Result exits(int expected) {
        assertThat(code).as("the exit code after:%n%s%s", out, err).isEqualTo(expected);
        assertThat(out + err).doesNotContain("\tat ", "Exception");
        return this;
    }

    Result ok() {
        return exits(0);
    }

    /** The one error line, which comes last. */
    String error() {
        List<String> lines = err.lines().toList();
        assertThat(lines).filteredOn(line -> line.startsWith("Error: ")).as(err).hasSize(1);
        return lines.get(lines.size() - 1);
    }

    String id() {
        return idIn(out);
    }

    /** Standard output with ids, times and durations made alike. */
    String shape() {
        return ID.matcher(out)
                .replaceAll("<id>")
                .replaceAll("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\dZ", "<time>")
                .replaceAll("\\b[\\d.]+m?s\\b", "<took>");
    }

    Map<String, Object> json() {
        return Values.asMap(new JacksonJson().read(out));
    }

    List<Map<String, Object>> list(String key) {
        return ((List<?>) json().get(key)).stream().map(Values::asMap).toList();
    }
}
