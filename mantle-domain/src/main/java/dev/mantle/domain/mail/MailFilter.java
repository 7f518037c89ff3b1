package dev.mantle.domain.mail;

import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Selects messages in a folder. */
public enum MailFilter {
    UNSEEN,
    ALL,
    /** By date, since IMAP's flag of this name is shown to just one connection, and Gmail lacks it. */
    RECENT,
    FLAGGED;

    /** The param of an action, or the option of a trigger. */
    public static Param param(String description) {
        return Param.optional("filter", ParamType.STRING, description)
                .oneOf("unseen", "all", "recent", "flagged")
                .withDefault("unseen");
    }

    /** Reads a value of {@link #param}. */
    public static MailFilter of(@Nullable Object value) {
        return valueOf(String.valueOf(value).toUpperCase(Locale.ROOT));
    }
}
