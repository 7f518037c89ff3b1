package dev.mantle.connectors.email;

import dev.mantle.connectors.email.account.Account;
import dev.mantle.connectors.email.account.SignIn;
import dev.mantle.connectors.email.smtp.Draft;
import dev.mantle.connectors.email.smtp.Submission;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.DeclaredAction;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sends a message. */
final class SendAction implements DeclaredAction {
    private final SignIn signIn;
    private final Clock clock;

    @Inject
    SendAction(SignIn signIn, Clock clock) {
        this.signIn = signIn;
        this.clock = clock;
    }

    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("email/send", "Sends a mail over SMTP.")
                .param(Param.required("to", ParamType.ANY, "Addresses: a list, or text with commas.")
                        .escapedBy(AddressText::join))
                .param(Param.optional("cc", ParamType.ANY, "Addresses that get a copy.")
                        .escapedBy(AddressText::join))
                .param(Param.optional("bcc", ParamType.ANY, "Addresses that get a copy without being named in it.")
                        .escapedBy(AddressText::join))
                .param(Param.optional("from", ParamType.STRING, "The sender, if not the credential's from or username.")
                        .escapedBy(AddressText::join))
                .param(Param.required("subject", ParamType.STRING, "One line."))
                .param(Param.optional("body", ParamType.STRING, "The text.").escapedBy(MailText::join))
                .param(Param.optional(
                                "html",
                                ParamType.STRING,
                                "True if body is HTML, or else the HTML to send beside it. Values placed in HTML are escaped.")
                        .escapedBy(MailText::join))
                .output("sent", "True.")
                .output("to", "The param, as it was given.")
                .output("subject", "The subject.")
                .output("message_id", "The Message-ID header, which is the same for every attempt.")
                .defaultTimeout(MailCall.TIMEOUT)
                .build();
    }

    @Override
    public Map<String, @Nullable Object> run(ActionCall call) {
        Account account = Account.of(MailCall.credentialOf(call), Account.Protocol.SMTP);
        Draft draft = new Draft(call, account, contentOf(call));
        new Submission(account, draft, call::onStop).send(signIn, clock.instant());
        return Values.ordered(
                "sent",
                true,
                "to",
                call.params().get("to"),
                "subject",
                draft.subject(),
                "message_id",
                draft.messageId());
    }

    private static Draft.Content contentOf(ActionCall call) {
        MailText body = call.params().get("body") instanceof MailText text ? text : MailText.EMPTY;
        MailText html = call.params().get("html") instanceof MailText text ? text : MailText.EMPTY;
        if (html.plain().equalsIgnoreCase("true")) {
            return new Draft.Content("", body.html());
        }
        return new Draft.Content(body.plain(), html.plain().equalsIgnoreCase("false") ? "" : html.html());
    }
}
