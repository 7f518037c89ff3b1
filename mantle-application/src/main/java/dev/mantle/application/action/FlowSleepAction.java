package dev.mantle.application.action;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.value.Durations;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

final class FlowSleepAction implements FlowAction {
    private static final int LAST_YEAR = 9999;

    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("flow/sleep", "Waits without holding a thread, also across a restart.")
                .param(Param.optional("duration", ParamType.STRING, "How long, such as 30s or 7d.")
                        .parsedBy(Durations::parse))
                .param(Param.optional(
                                "until", ParamType.STRING, "Until when, in RFC 3339. A time in the past does not wait.")
                        .parsedBy(FlowSleepAction::parseTime))
                .exactlyOneOf("duration", "until")
                .output("until", "When the sleep was due to end.")
                .pure()
                .build();
    }

    @Override
    public CompletableFuture<Map<String, @Nullable Object>> run(FlowCall call) {
        Map<String, @Nullable Object> output = call.decide(
                DecisionKeys.SLEEP + call.attempt(),
                () -> Values.ordered("until", dueTime(call).toString()));
        return call.sleepUntil(Instant.parse(String.valueOf(output.get("until"))))
                .thenApply(unused -> output);
    }

    private static Instant dueTime(FlowCall call) {
        return call.params().get("duration") instanceof String duration
                ? call.startedAt().plus(Durations.parse(duration))
                : parseTime(String.valueOf(call.params().get("until")));
    }

    private static Instant parseTime(String text) {
        try {
            OffsetDateTime time = OffsetDateTime.parse(text.strip().replace(' ', 'T'));
            if (time.getYear() <= LAST_YEAR) {
                return time.toInstant();
            }
            throw new InvalidInputException("the year " + time.getYear() + " is too far away");
        } catch (DateTimeParseException e) {
            throw new InvalidInputException(
                    "\"" + Text.abridge(text, 40) + "\" is not a time such as 2030-01-31T09:00:00Z");
        }
    }
}
