package dev.mantle.triggers.slack;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.mantle.application.expression.PatternSize;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.trigger.Event;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.value.Values;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A message that a person wrote, from an {@code event_callback}. */
record SlackMessage(String eventId, String channel, String text, Map<?, ?> event) {
    /** Edits, joins and the like have a subtype, and what an app posts has a bot's id. */
    static Optional<SlackMessage> in(Map<?, ?> envelope) {
        if ("event_callback".equals(envelope.get("type"))
                && envelope.get("event_id") instanceof String id
                && envelope.get("event") instanceof Map<?, ?> event
                && "message".equals(event.get("type"))
                && event.get("subtype") == null
                && event.get("bot_id") == null
                && event.get("channel") instanceof String channel) {
            String text = Objects.toString(event.get("text"), "")
                    .replace("&lt;", "<")
                    .replace("&gt;", ">")
                    .replace("&amp;", "&");
            return Optional.of(new SlackMessage(id, channel, text, event));
        }
        return Optional.empty();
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
