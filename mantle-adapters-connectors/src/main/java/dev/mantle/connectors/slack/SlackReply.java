package dev.mantle.connectors.slack;

import dev.mantle.connectors.web.TransientFailureRetrier;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A Slack API response. Most errors come with status 200 and {@code ok: false}. */
record SlackReply(int status, String reason, Map<String, @Nullable Object> body, Optional<Duration> retryAfter)
        implements TransientFailureRetrier.RetryableReply {
    private static final Set<String> TEMPORARY_ERRORS = Set.of(
            "ratelimited", "rate_limited", "internal_error", "fatal_error", "service_unavailable", "request_timeout");

    private static final Map<String, String> ADVICE = Map.of(
            "not_in_channel", "invite the app to the channel",
            "channel_not_found", "give the channel's id, and invite the app if the channel is private",
            "invalid_auth", "check the credential's token");

    Map<String, @Nullable Object> bodyOrThrow() {
        if (status == 200 && Boolean.TRUE.equals(body.get("ok"))) {
            return body;
        }
        String error = body.get("error") instanceof String code ? code : "";
        String message = Text.abridge(describe(error), 1_000);
        ActionException failure = (isTransient() || TEMPORARY_ERRORS.contains(error)
                        ? ActionException.retryable(message)
                        : ActionException.permanent(message))
                .withOutput(Values.ordered("ok", false, "error", error));
        throw retryAfter.map(failure::withRetryAfter).orElse(failure);
    }

    private String describe(String error) {
        if (status != 200) {
            return "API returned " + status + ": " + (error.isEmpty() ? reason : error);
        } else if (error.isEmpty()) {
            return "the reply is not one of Slack's; check the credential's base_url";
        }
        StringJoiner details = new StringJoiner("; ", " (", ")").setEmptyValue("");
        Optional.ofNullable(ADVICE.get(error)).ifPresent(details::add);
        if (body.get("needed") instanceof String scope) {
            details.add("the token needs the scope " + scope);
        }
        if (body.get("response_metadata") instanceof Map<?, ?> metadata
                && metadata.get("messages") instanceof List<?> messages) {
            messages.forEach(line -> details.add(String.valueOf(line)));
        }
        return "Slack refused: " + error + details;
    }
}
