package dev.mantle.connectors.email.imap;

import dev.mantle.connectors.email.account.Account;
import dev.mantle.connectors.email.account.SignIn;
import dev.mantle.connectors.pool.Loan;
import dev.mantle.connectors.pool.Pools;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.mail.MailClient;
import dev.mantle.domain.value.Json;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.function.Consumer;

/** The IMAP connections that steps and triggers share. */
public final class ImapMailbox implements MailClient, AutoCloseable {
    private static final int CONNECTIONS = 5;

    /** A server may drop a connection that has been idle for thirty minutes. */
    private final Pools<ImapConnection> pools = new Pools<>("mail", CONNECTIONS, Duration.ofMinutes(20));

    private final SignIn signIn;
    private final Json json;

    @Inject
    public ImapMailbox(SignIn signIn, Json json) {
        this.signIn = signIn;
        this.json = json;
    }

    @Override
    public ImapFolder open(Credential credential, String folder, Consumer<Runnable> onStop)
            throws InterruptedException {
        Account account = Account.of(credential, Account.Protocol.IMAP);
        Loan<ImapConnection> loan = pools.borrow(
                credential, () -> signIn.with(account, onStop, secret -> ImapConnection.open(account, secret, onStop)));
        onStop.accept(() -> loan.stop(ImapConnection::close));
        return ImapFolder.select(loan, folder, json);
    }

    @Override
    public void close() {
        pools.close();
    }
}
