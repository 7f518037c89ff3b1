package dev.mantle.connectors.shell;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A process to start.
 *
 * @param environment what is added to the inherited variables
 * @param directory as text, since the JVM's paths cannot hold every name in every locale
 */
record ProcessSpec(List<String> args, Map<String, String> environment, String directory, String stdin) {
    Stream<String> texts() {
        return Stream.of(args, environment.values(), List.of(directory)).flatMap(Collection::stream);
    }
}
