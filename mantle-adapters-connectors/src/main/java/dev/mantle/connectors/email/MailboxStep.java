package dev.mantle.connectors.email;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mantle.connectors.email.imap.ImapFolder;
import dev.mantle.connectors.email.imap.ImapMailbox;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.journal.DecisionKeys;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The folder, uid and credential of a step that works on an IMAP mailbox. */
final class MailboxStep {
    static final Duration TIMEOUT = Duration.ofSeconds(30);
    static final Param UID = Param.required("uid", ParamType.INTEGER, "The message's uid.")
            .checkedBy(uid -> (Long) uid > 0 && (Long) uid < 1L << 32
                    ? Optional.empty()
                    : Optional.of("a uid is between 1 and 4294967295"));

    private static final Set<String> MAIL_TRIGGERS = Set.of("email", "email_received");

    private final ActionCall call;
    private final ImapMailbox mailbox;
    private final Map<String, @Nullable Object> mail;

    MailboxStep(ActionCall call, ImapMailbox mailbox) {
        this.call = call;
        this.mailbox = mailbox;
        this.mail = MAIL_TRIGGERS.contains(String.valueOf(call.trigger().get("type"))) ? call.trigger() : Map.of();
    }

    static Param folder(String name) {
        return Param.optional(
                name, ParamType.STRING, "By default, that of the mail that started the execution, or else INBOX.");
    }

    static Credential credentialOf(ActionCall call) {
        return call.credential()
                .orElseThrow(
                        () -> ActionException.permanent("the step needs a credential with the mail server's host"));
    }

    long uid() {
        return (Long) requireNonNull(call.params().get("uid"));
    }

    <T> T withFolder(String param, ImapMailbox.FolderWork<T> work) throws Exception {
        Object name = requireNonNullElse(call.params().get(param), requireNonNullElse(mail.get("folder"), "INBOX"));
        return mailbox.withFolder(call, credentialOf(call), name.toString(), work);
    }

    /** Changes the step's message, and fails if it does not exist. */
    void change(String folderParam, Consumer<ImapFolder> change) throws Exception {
        withFolder(folderParam, folder -> {
            requireMessage(folder);
            change.accept(folder);
            return true;
        });
    }

    /**
     * Moves or deletes the step's message. If an interrupted attempt had found it and it is now gone, the step
     * succeeds.
     */
    void remove(String folderParam, Consumer<ImapFolder> removal) throws Exception {
        withFolder(folderParam, folder -> {
            Map<String, @Nullable Object> found =
                    call.checkpoint(DecisionKeys.LASTING + "found " + uid() + " in " + folder.name(), () -> {
                        requireMessage(folder);
                        return Map.of("uid_validity", folder.uidValidity(), "flagged", !folder.has(uid()));
                    });
            requireSameUidValidity(folder, found);
            // If the Deleted flag is new, this step set it after copying the message, and only the expunge is left.
            if (Objects.equals(found.get("flagged"), true) ? folder.containsEvenIfDeleted(uid()) : folder.has(uid())) {
                removal.accept(folder);
            } else if (folder.containsEvenIfDeleted(uid())) {
                folder.expunge(uid());
            }
            return true;
        });
    }

    private void requireMessage(ImapFolder folder) {
        if (Objects.equals(mail.get("uid"), uid())
                && folder.name().equalsIgnoreCase(String.valueOf(mail.get("folder")))
                && credentialOf(call).name().equals(mail.get("mailbox"))) {
            requireSameUidValidity(folder, mail);
        }
        if (!folder.containsEvenIfDeleted(uid())) {
            throw ActionException.permanent("there is no message with uid " + uid() + " in \"" + folder.name() + "\"");
        }
    }

    private void requireSameUidValidity(ImapFolder folder, Map<String, @Nullable Object> earlier) {
        if (!Objects.equals(earlier.get("uid_validity"), folder.uidValidity())) {
            throw ActionException.permanent("the server has renumbered \"" + folder.name() + "\", so uid " + uid()
                    + " may now be another message; nothing was changed");
        }
    }
}
