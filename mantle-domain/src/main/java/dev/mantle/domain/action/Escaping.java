package dev.mantle.domain.action;

import java.util.List;
import java.util.Optional;

/** Escapes the values that are placed in a param's text, to prevent injection into a URL, a command or a query. */
@FunctionalInterface
public interface Escaping {
    /**
     * Joins the pieces of a param that was written as text, also when it has no placeholder or is just one.
     *
     * @return what the action gets as the param; its {@code toString()} is shown in the history and in dry runs
     * @throws ActionException if a value cannot stand where it was placed
     */
    Object join(List<Fragment> fragments);

    /** Tells validation why a placeholder cannot safely stand where it does, if that is so. */
    default Optional<String> check(List<Fragment> fragments) {
        return Optional.empty();
    }
}
