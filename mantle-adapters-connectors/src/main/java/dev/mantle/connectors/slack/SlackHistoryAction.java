package dev.mantle.connectors.slack;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.DeclaredAction;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a channel's latest messages, with {@code conversations.history}. */
final class SlackHistoryAction implements DeclaredAction {
    /** The largest page that Slack recommends. */
    private static final int PAGE_SIZE = 200;

    private final SlackApi api;

    @Inject
    SlackHistoryAction(SlackApi api) {
        this.api = api;
    }

    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("slack/history", "Reads the latest messages of a Slack channel.")
                .param(Param.required("channel", ParamType.STRING, "The channel's id."))
                .param(Param.optional("limit", ParamType.INTEGER, "The most messages to read.")
                        .withDefault(100)
                        .aboveZero())
                .output("ok", "True.")
                .output("messages", "The messages as Slack gives them, newest first.")
                .defaultTimeout(Duration.ofSeconds(30))
                .build();
    }

    @Override
    public Map<String, @Nullable Object> run(ActionCall call) throws InterruptedException {
        long limit = (Long) requireNonNull(call.params().get("limit"));
        Map<String, String> query = new LinkedHashMap<>(
                Map.of("channel", String.valueOf(call.params().get("channel"))));
        List<@Nullable Object> messages = new ArrayList<>();
        Set<String> cursors = new HashSet<>();
        long size = 0;
        while (messages.size() < limit) {
            query.put("limit", String.valueOf(Math.min(PAGE_SIZE, limit - messages.size())));
            Map<String, @Nullable Object> page = api.get(call, "conversations.history", query);
            if (page.get("messages") instanceof List<?> more) {
                List<?> wanted = more.subList(0, (int) Math.min(more.size(), limit - messages.size()));
                messages.addAll(wanted);
                size += Values.size(wanted, call.outputLimit());
            }
            if (size > call.outputLimit()) {
                throw ActionException.permanent("the messages are over the output limit of "
                        + Text.bytes(call.outputLimit()) + "; lower limit");
            }
            // A page may be short or empty before the end, which only the lack of a cursor marks.
            String cursor = cursorIn(page);
            if (cursor.isEmpty()) {
                break;
            } else if (!cursors.add(cursor)) {
                throw ActionException.retryable("Slack gave the same cursor twice");
            }
            query.put("cursor", cursor);
        }
        return Values.ordered("ok", true, "messages", messages);
    }

    private static String cursorIn(Map<String, @Nullable Object> page) {
        return page.get("response_metadata") instanceof Map<?, ?> metadata
                        && metadata.get("next_cursor") instanceof String cursor
                ? cursor
                : "";
    }
}
