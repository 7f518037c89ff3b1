package dev.mantle.domain.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NameSuggestionsTest {
    private static final List<String> KNOWN = List.of("status", "stats", "depends_on", "if");

    @ParameterizedTest
    @CsvSource({"stauts, status", "STATUS, status", "stat, stats", "dependson, depends_on", "fi, if"})
    void theNearestNameIsSuggested(String unknown, String meant) {
        assertThat(NameSuggestions.didYouMean(unknown, KNOWN)).isEqualTo("; did you mean \"" + meant + "\"?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"headers", "x", "no", ""})
    void aNameThatIsNearNothingGetsNoSuggestion(String unknown) {
        assertThat(NameSuggestions.didYouMean(unknown, KNOWN)).isEmpty();
    }
}
