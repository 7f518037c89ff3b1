package dev.mantle.application.workflow.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.definition.ParamConverter;
import dev.mantle.domain.value.Json;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the domain's rules here, where there is a real JSON reader to give them. */
class ParamConverterTest {
    private final Json json = new JacksonJson();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            INTEGER | "5"         | 5
            INTEGER | 5.0         | 5
            NUMBER  | "2.5"       | 2.5
            BOOLEAN | "TRUE"      | true
            STRING  | 20000000.0  | "20000000"
            STRING  | {"a": [1]}  | "{\\"a\\":[1]}"
            LIST    | "[1]"       | [1]
            MAP     | "{}"        | {}
            ANY     | "5"         | "5"
            """)
    void aValueIsConvertedWhereNothingIsLost(ParamType type, String given, String expected) {
        assertThat(ParamConverter.conform(Param.optional("p", type, ""), json.read(given), json))
                .isEqualTo(json.read(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            INTEGER | 5.5                    | an integer, but is a number
            INTEGER | "007"                  | an integer, but is a string
            INTEGER | "99999999999999999999" | an integer, but is a string
            NUMBER  | true                   | a number, but is a boolean
            BOOLEAN | 1                      | a boolean, but is an integer
            LIST    | "a,b"                  | a list, but is a string
            MAP     | []                     | a map, but is a list
            """)
    void anyOtherIsRefusedByName(ParamType type, String given, String message) {
        assertThatThrownBy(() -> ParamConverter.conform(Param.optional("p", type, ""), json.read(given), json))
                .hasMessage("param \"p\" must be " + message);
    }

    @Test
    void aChoiceGetsItsDeclaredSpellingBeforeTheRuleSeesIt() {
        Param method = Param.optional("method", ParamType.STRING, "")
                .oneOf("GET", "TRACE")
                .checkedBy(value -> value.equals("TRACE") ? Optional.of("it is off") : Optional.empty());

        assertThat(ParamConverter.conform(method, "get", json)).isEqualTo("GET");
        assertThatThrownBy(() -> ParamConverter.conform(method, "trace", json))
                .hasMessage("param \"method\" is wrong: it is off");
        assertThatThrownBy(() -> ParamConverter.conform(method, "PUT", json))
                .hasMessageEndingWith("one of GET, TRACE, but is \"PUT\"");
    }
}
