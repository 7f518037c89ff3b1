package dev.mantle.domain.value;

import dev.mantle.domain.InvalidInputException;
import java.util.Arrays;

/** Reads one of an enum's constants from what a user typed. */
public final class EnumParser {
    private EnumParser() {}

    /** Matches its name in any letter case, or throws {@link InvalidInputException} about {@code what}. */
    public static <E extends Enum<E>> E parse(String what, E[] choices, String text) {
        for (E choice : choices) {
            if (choice.name().equalsIgnoreCase(text)) {
                return choice;
            }
        }
        throw new InvalidInputException(
                what + " \"" + Text.abridge(text, 40) + "\" must be one of " + Arrays.toString(choices));
    }
}
