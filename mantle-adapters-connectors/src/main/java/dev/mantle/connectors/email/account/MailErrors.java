package dev.mantle.connectors.email.account;

import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Text;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Turns the mail library's connection errors into step failures. */
public final class MailErrors {
    private MailErrors() {}

    public static ActionException ofConnecting(MailAccount account, Throwable thrown) {
        String message = rootMessage(thrown);
        if (message.contains("STARTTLS is required")) {
            return withoutTls(account);
        } else if (causes(thrown).anyMatch(SSLException.class::isInstance)) {
            message = "no secure connection (" + message + "); check the credential's host, port, tls and ca_cert";
        } else if (causes(thrown).anyMatch(UnknownHostException.class::isInstance)) {
            message = "unknown host";
        } else if (causes(thrown).anyMatch(SocketTimeoutException.class::isInstance)) {
            message = "it did not answer; check the credential's port and tls";
        }
        return ActionException.retryable("cannot connect to " + account + ": " + message);
    }

    public static ActionException connectionLost(MailAccount account, String reason) {
        return ActionException.retryable("lost the connection to " + account + ": " + oneLine(reason));
    }

    public static ActionException withoutTls(MailAccount account) {
        return ActionException.permanent(account + " does not offer STARTTLS; use its TLS port,"
                + " or give the credential tls=none to send everything unencrypted");
    }

    public static String rootMessage(Throwable thrown) {
        return oneLine(causes(thrown)
                .map(Throwable::getMessage)
                .filter(Objects::nonNull)
                .reduce((outer, inner) -> inner)
                .orElse("the connection ended too soon"));
    }

    public static Stream<Throwable> causes(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).limit(20);
    }

    /** Shortens a server's reply to one line for an error message. */
    public static String oneLine(String text) {
        return Text.abridge(text.strip().replaceAll("\\s+", " "), 300);
    }
}
