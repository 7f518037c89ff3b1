package dev.mantle.domain.mail;

import dev.mantle.domain.MantleException;
import java.util.List;
import java.util.Optional;

/** An open folder, for one thread. Its methods throw {@link MantleException} if the server fails them. */
public interface MailFolder extends AutoCloseable {
    /** When this changes, the folder's messages have been renumbered. */
    long uidValidity();

    /** The uids of the messages that match and are not flagged as deleted, in ascending order. */
    List<Long> search(MailSearch search);

    /** Leaves the message's flags alone. It returns empty if the message has gone. */
    Optional<MailMessage> read(long uid);

    /** Does nothing in a folder that is read-only. */
    void markSeen(long uid);

    @Override
    void close();
}
