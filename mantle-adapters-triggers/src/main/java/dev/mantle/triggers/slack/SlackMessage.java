package dev.mantle.triggers.slack;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.mantle.application.expression.PatternSize;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** A message that a person wrote, from an {@code event_callback}. */
record SlackMessage(String eventId, String channel, String text, Map<?, ?> event) {
    /** A message with a file, a reply that is also sent to the channel, and /me. Other subtypes are edits, joins and such. */
    private static final Set<Object> WRITTEN_SUBTYPES = Set.of("file_share", "thread_broadcast", "me_message");

    static Optional<SlackMessage> in(Map<?, ?> envelope) {
        if ("event_callback".equals(envelope.get("type"))
                && envelope.get("event_id") instanceof String id
                && envelope.get("event") instanceof Map<?, ?> event
                && "message".equals(event.get("type"))
                && (event.get("subtype") == null || WRITTEN_SUBTYPES.contains(event.get("subtype")))
                && !isFromApp(event, envelope)
                && event.get("channel") instanceof String channel) {
            String text = Objects.toString(event.get("text"), "")
                    .replace("&lt;", "<")
                    .replace("&gt;", ">")
                    .replace("&amp;", "&");
            return Optional.of(new SlackMessage(id, channel, text, event));
        }
        return Optional.empty();
    }

    /** A file that the app itself shares may carry only the id of its bot user. */
    private static boolean isFromApp(Map<?, ?> event, Map<?, ?> envelope) {
        return event.get("bot_id") != null
                || (envelope.get("authorizations") instanceof List<?> installs
                        && installs.stream()
                                .anyMatch(install -> install instanceof Map<?, ?> known
                                        && Objects.equals(known.get("is_bot"), true)
                                        && Objects.equals(known.get("user_id"), event.get("user"))));
    }

    static void checkPattern(String pattern) {
        try {
            if (PatternSize.isTooLarge(pattern)) {
                throw new InvalidInputException("the pattern repeats too much");
            }
            Pattern.compile(pattern);
        } catch (PatternSyntaxException e) {
            throw new InvalidInputException("the pattern is not a valid RE2 expression: " + e.getDescription());
        }
    }

    boolean isFor(Trigger trigger) {
        return channel.equals(trigger.options().get("channel"))
                && trigger.text("keyword")
                        .map(word -> text.toLowerCase(Locale.ROOT).contains(word.toLowerCase(Locale.ROOT)))
                        .orElse(true)
                && trigger.text("pattern")
                        .map(pattern -> Pattern.compile(pattern).matcher(text).find())
                        .orElse(true);
    }

    Event toEvent() {
        return Event.of(Values.ordered(
                        "text",
                        text,
                        "user",
                        event.get("user"),
                        "channel",
                        channel,
                        "timestamp",
                        event.get("ts"),
                        "thread_ts",
                        event.get("thread_ts")))
                .keyed(eventId);
    }
}
