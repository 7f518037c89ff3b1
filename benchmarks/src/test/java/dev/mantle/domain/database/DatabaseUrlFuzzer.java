package dev.mantle.domain.database;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.mantle.domain.InvalidInputException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;

public final class DatabaseUrlFuzzer {
    private static final String SECRET = "s3cr3t";

    private DatabaseUrlFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        String scheme = data.pickValue(List.of("postgres://", "jdbc:postgresql://", "jdbc:postgresql:", ""));
        switch (data.consumeInt(0, 2)) {
            case 0 -> anyTextIsRefusedOrSurvivesWriting(scheme + wellFormed(data.consumeRemainingAsString()));
            case 1 ->
                encodedPartsComeBack(wellFormed(data.consumeString(20)), wellFormed(data.consumeRemainingAsString()));
            default -> aPasswordThatIsNotEncodedIsNotShown(data.consumeString(10) + SECRET + data.consumeString(10));
        }
    }

    private static void anyTextIsRefusedOrSurvivesWriting(String text) {
        read(text)
                .ifPresent(url ->
                        assertThat(DatabaseUrl.parse(url.revealed())).as(text).isEqualTo(url));
    }

    private static void encodedPartsComeBack(String name, String password) {
        DatabaseUrl url = new DatabaseUrl(
                List.of(new DatabaseUrl.Server("::1", 5433)),
                "u" + name,
                password,
                "d" + name,
                Map.of("options", name));
        assertThat(DatabaseUrl.parse(url.revealed())).isEqualTo(url);
    }

    /** With a question mark, a password can make a valid URL that means something else. */
    private static void aPasswordThatIsNotEncodedIsNotShown(String password) {
        read("postgres://ann:" + password.replace('?', '!') + "@db.example/shop")
                .ifPresent(url -> assertThat(url.redacted()).as(password).doesNotContain(SECRET));
    }

    private static Optional<DatabaseUrl> read(String text) {
        try {
            return Optional.of(DatabaseUrl.parse(text));
        } catch (InvalidInputException refused) {
            assertThat(refused.getMessage()).doesNotContain(SECRET);
            return Optional.empty();
        }
    }

    /** Half a surrogate pair has no percent-encoding. */
    private static String wellFormed(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
    }
}
