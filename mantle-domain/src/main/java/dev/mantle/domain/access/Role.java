package dev.mantle.domain.access;

import java.util.Locale;

/** What an API key may do. */
public enum Role {
    /** May read. */
    VIEWER,
    /** May also run, cancel, resume and approve executions, and pause, resume and replay triggers. */
    OPERATOR,
    /** May also apply workflows, and do anything else. */
    ADMIN,
    /** May use only the routes of the browser extension. */
    BROWSER;

    /** Whether a key with this role may do what needs the other. */
    public boolean includes(Role needed) {
        return this == needed || this == ADMIN || (this == OPERATOR && needed == VIEWER);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
