package dev.mantle.connectors.email;

import dev.mantle.connectors.email.imap.ImapMailbox;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.DeclaredAction;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The action {@code email/delete}. */
final class EmailDeleteAction implements DeclaredAction {
    private final ImapMailbox mailbox;

    @Inject
    EmailDeleteAction(ImapMailbox mailbox) {
        this.mailbox = mailbox;
    }

    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("email/delete", "Deletes a mail from an IMAP folder.")
                .param(MailboxStep.UID)
                .param(MailboxStep.folder("folder"))
                .output("deleted", "True.")
                .output("uid", "The uid that the message had.")
                .defaultTimeout(MailboxStep.TIMEOUT)
                .build();
    }

    @Override
    public Map<String, @Nullable Object> run(ActionCall call) throws Exception {
        MailboxStep step = new MailboxStep(call, mailbox);
        step.remove("folder", folder -> folder.delete(step.uid()));
        return Values.ordered("deleted", true, "uid", step.uid());
    }
}
