package dev.mantle.connectors.email.account;

/** The server rejected a password or a token. The message is the server's reply. */
public final class LoginRefusedException extends Exception {
    private static final long serialVersionUID = 1L;

    public LoginRefusedException(String words) {
        super(words);
    }
}
