package dev.mantle.domain.value;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The numbers of Mantle's releases. In a rolling upgrade nodes of two releases share a database, so each version of a
 * workflow knows the oldest release that understands it, and older nodes leave its executions and triggers alone.
 */
public final class Releases {
    public static final int FIRST = 1;
    public static final int CURRENT = 2;

    /** No action can have such a name, so no node of an earlier release has it. */
    private static final String MARKER = "release:";

    private Releases() {}

    /** The names that stand among the actions of a node of this release, or of an execution that needs one. */
    public static List<String> markersUpTo(int release) {
        return IntStream.rangeClosed(FIRST + 1, release)
                .mapToObj(number -> MARKER + number)
                .toList();
    }
}
