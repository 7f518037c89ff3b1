package dev.mantle.triggers.email;

import dev.mantle.application.service.TriggerService;
import dev.mantle.domain.mail.MailMessage;
import dev.mantle.domain.trigger.EventQuery;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.trigger.TriggerEvent;
import dev.mantle.domain.trigger.TriggerStatus;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The other triggers on a folder. A message that one of them has marked seen no longer matches {@code unseen}, so it is
 * found in their history instead. They mark a message only after its event is committed, so none can slip between a
 * search and a later look here.
 */
final class SiblingMailTriggers {
    private static final int MAX_PAGE_SIZE = 32;

    private final Trigger own;
    private final MailTriggerOptions options;
    private final TriggerService triggers;

    SiblingMailTriggers(Trigger own, TriggerService triggers) {
        this.own = own;
        this.options = MailTriggerOptions.of(own);
        this.triggers = triggers;
    }

    /** Whether this trigger's latest event started an execution. */
    boolean didOwnLastEventFire() {
        return triggers.list().stream()
                .filter(status -> status.trigger().id().equals(own.id()))
                .map(TriggerStatus::lastEvent)
                .anyMatch(event -> event != null && event.status().isAccepted());
    }

    /** The other triggers, each with the messages that it has marked seen since the event in {@code followed}. */
    List<SiblingTrigger> since(Map<String, String> followed) {
        List<SiblingTrigger> found = new ArrayList<>();
        for (TriggerStatus status : triggers.list()) {
            Trigger other = status.trigger();
            if (MailTriggerOptions.isMailTrigger(other) && !other.id().equals(own.id())) {
                MailTriggerOptions theirs = MailTriggerOptions.of(other);
                if (options.isOn(theirs.mailbox(), theirs.folder())) {
                    String last = status.lastEvent() == null
                            ? ""
                            : status.lastEvent().id().toString();
                    String known = followed.get(other.id());
                    List<String> taken = last.isEmpty() || last.equals(known) ? List.of() : taken(other, known);
                    found.add(new SiblingTrigger(other.id(), theirs.query(), taken, last));
                }
            }
        }
        return found;
    }

    MailMessage mailOf(String event) {
        Map<String, @Nullable Object> fields =
                new LinkedHashMap<>(triggers.event(UUID.fromString(event)).payload());
        fields.remove("type");
        return new MailMessage(fields, null);
    }

    /** Pages start small, since events hold whole messages and usually few are new. */
    private List<String> taken(Trigger other, @Nullable String known) {
        Deque<String> taken = new ArrayDeque<>();
        UUID before = null;
        for (int size = 2; ; size = Math.min(2 * size, MAX_PAGE_SIZE)) {
            List<TriggerEvent> page = triggers.history(
                    EventQuery.latest(size).ofWorkflow(other.workflow()).before(before));
            for (TriggerEvent event : page) {
                before = event.id();
                if (known == null
                        ? event.receivedAt().isBefore(own.activeSince())
                        : before.toString().compareTo(known) <= 0) {
                    return List.copyOf(taken);
                } else if (event.trigger().equals(other.id()) && tookUnseen(event)) {
                    taken.addFirst(before.toString());
                }
            }
            if (page.size() < size) {
                return List.copyOf(taken);
            }
        }
    }

    private boolean tookUnseen(TriggerEvent event) {
        return event.status().isAccepted()
                && options.isOn(event.payload().get("mailbox"), event.payload().get("folder"))
                && event.payload().get("flags") instanceof List<?> flags
                && !flags.contains("seen");
    }

    /**
     * Another trigger on the folder.
     *
     * @param taken ids of its events, oldest first
     * @param lastEvent empty if it has had none
     */
    record SiblingTrigger(String id, @Nullable String query, List<String> taken, String lastEvent) {}
}
