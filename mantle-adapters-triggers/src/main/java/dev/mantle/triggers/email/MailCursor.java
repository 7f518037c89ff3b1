package dev.mantle.triggers.email;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.mail.MailSearch;
import dev.mantle.domain.trigger.Poll;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A mail trigger's position in its folder. It only avoids fetching a message again: the event's key is what prevents
 * duplicates.
 */
final class MailCursor {
    /** After this many, the messages behind it go first, in case the server has trouble with this one alone. */
    private static final int MAX_POSTPONEMENTS_IN_ORDER = 10;

    private final String view;
    private final Instant began;
    private final SortedSet<Long> handled = new TreeSet<>();
    private final Map<String, String> followed = new TreeMap<>();
    /** For each message that is still waiting, the polls in which the server asked to try again later. */
    private final Map<String, Long> postponed = new TreeMap<>();

    private long after;
    private long unmarked;
    private long stuck;
    private long tries;

    private MailCursor(String view, Instant began) {
        this.view = view;
        this.began = began;
    }

    /** If the fingerprint ({@code view}) has changed, the stored uids are dropped and the folder is read again. */
    static MailCursor of(Poll poll, String view) {
        Map<String, @Nullable Object> cursor = poll.cursor();
        MailCursor position =
                new MailCursor(view, cursor.get("began") instanceof String time ? Instant.parse(time) : poll.now());
        if (cursor.get("followed") instanceof Map<?, ?> followed) {
            followed.forEach((trigger, event) -> position.followed.put(trigger.toString(), event.toString()));
        }
        if (view.equals(cursor.get("view")) && cursor.get("handled") instanceof List<?> uids) {
            uids.forEach(uid -> position.handled.add((Long) uid));
            position.after = (Long) requireNonNull(cursor.get("after"));
            position.unmarked = (Long) requireNonNull(cursor.get("unmarked"));
            position.stuck = (Long) requireNonNull(cursor.get("stuck"));
            position.tries = (Long) requireNonNull(cursor.get("tries"));
            if (cursor.get("postponed") instanceof Map<?, ?> counts) {
                counts.forEach((uid, count) -> position.postponed.put(uid.toString(), (Long) count));
            }
        }
        return position;
    }

    Map<String, @Nullable Object> toValue() {
        return Values.ordered(
                "view",
                view,
                "began",
                began.toString(),
                "after",
                after,
                "handled",
                List.copyOf(handled),
                "unmarked",
                unmarked,
                "stuck",
                stuck,
                "tries",
                tries,
                "postponed",
                new TreeMap<>(postponed),
                "followed",
                new TreeMap<>(followed));
    }

    MailSearch searchFor(MailTriggerOptions options) {
        return new MailSearch(options.filter(), began, options.query(), after);
    }

    /** Also forgets the uids that no longer match, which keeps the cursor small. */
    List<Long> notHandledAmong(List<Long> matches) {
        handled.retainAll(new HashSet<>(matches));
        postponed.keySet().removeIf(uid -> !matches.contains(Long.valueOf(uid)));
        return matches.stream()
                .filter(uid -> !handled.contains(uid))
                .sorted(Comparator.comparingLong(
                        uid -> postponed.getOrDefault(uid.toString(), 0L) / MAX_POSTPONEMENTS_IN_ORDER))
                .toList();
    }

    void markHandled(long uid, MailTriggerOptions options) {
        postponed.remove(Long.toString(uid));
        if (options.onlyNewUidsCanMatch() && postponed.isEmpty()) {
            after = Math.max(after, uid);
        } else {
            handled.add(uid);
        }
    }

    /** The message whose event was the last to be committed, until it has been marked seen; otherwise 0. */
    long unmarked() {
        return unmarked;
    }

    void setUnmarked(long uid) {
        unmarked = uid;
    }

    /** How many polls in a row have failed to fetch this message. */
    long failedFetchesOf(long uid) {
        return stuck == uid ? tries : 0;
    }

    void recordPostponed(long uid) {
        postponed.merge(Long.toString(uid), 1L, Long::sum);
    }

    void recordFailedFetch(long uid) {
        tries = failedFetchesOf(uid) + 1;
        stuck = uid;
    }

    /** For each other trigger on the folder, the last of its events that was looked at. */
    Map<String, String> followed() {
        return followed;
    }
}
