package dev.mantle.connectors.email.smtp;

import dev.mantle.domain.value.Text;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Encodes header text that looks like an encoded word (RFC 2047). The mail library leaves all ASCII text alone, and the
 * reader's program would then decode it and show something else.
 */
final class EncodedWords {
    static final String START = "=?";

    /** Keeps a word, with the header's name before it, within a line of 76 characters. */
    private static final int MAX_WORD_BYTES = 39;

    private EncodedWords() {}

    static String encode(String text) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        text.codePoints().mapToObj(Character::toString).forEach(character -> {
            if (Text.utf8Length(word + character) > MAX_WORD_BYTES) {
                words.add(word.toString());
                word.setLength(0);
            }
            word.append(character);
        });
        words.add(word.toString());
        return words.stream()
                .map(part ->
                        "=?UTF-8?B?" + Base64.getEncoder().encodeToString(part.getBytes(StandardCharsets.UTF_8)) + "?=")
                .collect(Collectors.joining(" "));
    }
}
