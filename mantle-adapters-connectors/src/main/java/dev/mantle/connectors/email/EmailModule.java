package dev.mantle.connectors.email;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import com.google.inject.multibindings.OptionalBinder;
import dev.mantle.connectors.email.account.MailAuthenticator;
import dev.mantle.connectors.email.imap.ImapMailbox;
import dev.mantle.domain.action.DeclaredAction;
import dev.mantle.domain.mail.MailClient;
import jakarta.inject.Singleton;

/** Binds the email actions, and the {@link MailClient} that the mail triggers read. None of them loads the mail library. */
public final class EmailModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(MailAuthenticator.class).in(Singleton.class);
        bind(ImapMailbox.class).in(Singleton.class);
        OptionalBinder.newOptionalBinder(binder(), MailClient.class)
                .setBinding()
                .to(ImapMailbox.class);
        Multibinder<DeclaredAction> actions = Multibinder.newSetBinder(binder(), DeclaredAction.class);
        actions.addBinding().to(EmailSendAction.class);
        actions.addBinding().to(EmailReceiveAction.class);
        actions.addBinding().to(EmailMoveAction.class);
        actions.addBinding().to(EmailFlagAction.class);
        actions.addBinding().to(EmailDeleteAction.class);
    }
}
