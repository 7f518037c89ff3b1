package dev.mantle.connectors.email.account;

/** The server did not accept a password or a token. The message holds the server's words. */
public final class LoginRefusedException extends Exception {
    private static final long serialVersionUID = 1L;

    public LoginRefusedException(String words) {
        super(words);
    }
}
