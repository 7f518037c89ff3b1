package dev.mantle.triggers.email;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.OptionalBinder;
import com.google.inject.multibindings.ProvidesIntoSet;
import dev.mantle.domain.mail.MailClient;
import dev.mantle.domain.trigger.EventSource;

/** Binds the two mail triggers, which differ only in their defaults. */
public final class EmailSourcesModule extends AbstractModule {
    @Override
    protected void configure() {
        OptionalBinder.newOptionalBinder(binder(), MailClient.class);
        bind(EmailSource.Dependencies.class);
    }

    @ProvidesIntoSet
    static EventSource email(EmailSource.Dependencies dependencies) {
        return new EmailSource("email", "60s", 50, dependencies);
    }

    @ProvidesIntoSet
    static EventSource emailReceived(EmailSource.Dependencies dependencies) {
        return new EmailSource("email_received", "300s", 5, dependencies);
    }
}
