package dev.mantle.triggers.email;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.action.Credential;
import dev.mantle.domain.mail.MailFilter;
import dev.mantle.domain.mail.MailFolder;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.value.Text;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

record MailTriggerOptions(
        String mailbox,
        String folder,
        MailFilter filter,
        @Nullable String query,
        long maxMessages) {
    private static final String INBOX = "INBOX";

    static boolean isMailTrigger(Trigger trigger) {
        return trigger.type().equals("email") || trigger.type().equals("email_received");
    }

    static MailTriggerOptions of(Trigger trigger) {
        String folder = trigger.text("folder").orElseThrow();
        return new MailTriggerOptions(
                trigger.text("mailbox").orElseThrow(),
                folder.equalsIgnoreCase(INBOX) ? INBOX : folder,
                MailFilter.of(trigger.options().get("filter")),
                trigger.text("query")
                        .map(String::strip)
                        .filter(query -> !query.isEmpty())
                        .orElse(null),
                (Long) requireNonNull(trigger.options().get("max_messages")));
    }

    boolean isOn(@Nullable Object otherMailbox, @Nullable Object otherFolder) {
        return mailbox.equals(otherMailbox) && folder.equals(otherFolder);
    }

    /**
     * Whether a message that does not match now can never match later, so that only higher uids need to be searched.
     */
    boolean onlyNewUidsCanMatch() {
        return query == null && (filter == MailFilter.ALL || filter == MailFilter.RECENT);
    }

    /** A hash of everything that the stored uids depend on: server, account, folder, UIDVALIDITY and search. */
    String fingerprint(Credential credential, MailFolder open) {
        return Text.sha256(Arrays.asList(
                        credential.field("imap_host", "host").orElse(""),
                        credential.field("username").orElse(""),
                        folder,
                        open.uidValidity(),
                        filter,
                        query)
                .toString());
    }
}
