package dev.mantle.domain.mail;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.action.Credential;
import java.util.function.Consumer;

/** Reaches mail accounts, over connections that it keeps and shares. */
public interface MailClient {
    /**
     * Takes a connection until the folder is closed, waiting for one if need be.
     *
     * @param onStop is given callbacks that cut off whatever the folder is doing
     * @throws MantleException if the server, the account or the folder cannot be reached
     */
    MailFolder open(Credential credential, String folder, Consumer<Runnable> onStop) throws InterruptedException;
}
