package dev.mantle.connectors.email;

import dev.mantle.connectors.email.imap.ImapMailbox;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.DeclaredAction;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The action {@code email/move}. */
final class EmailMoveAction implements DeclaredAction {
    private final ImapMailbox mailbox;

    @Inject
    EmailMoveAction(ImapMailbox mailbox) {
        this.mailbox = mailbox;
    }

    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("email/move", "Moves a mail to another IMAP folder.")
                .param(MailboxStep.UID)
                .param(MailboxStep.folder("source_folder"))
                .param(Param.required("target_folder", ParamType.STRING, "It is created if it is missing."))
                .output("moved", "True.")
                .output("uid", "The uid that the message had in the source folder.")
                .output("target_folder", "Where it is now.")
                .defaultTimeout(MailboxStep.TIMEOUT)
                .build();
    }

    @Override
    public Map<String, @Nullable Object> run(ActionCall call) throws Exception {
        MailboxStep step = new MailboxStep(call, mailbox);
        String target = String.valueOf(call.params().get("target_folder"));
        step.remove("source_folder", folder -> {
            if (!folder.name().equals(target)) {
                folder.move(step.uid(), target);
            }
        });
        return Values.ordered("moved", true, "uid", step.uid(), "target_folder", target);
    }
}
