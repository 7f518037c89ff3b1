package dev.mantle.connectors.email.imap;

import com.google.common.base.Joiner;
import com.google.common.collect.Lists;
import dev.mantle.connectors.email.account.MailErrors;
import dev.mantle.connectors.email.mime.FetchedMessage;
import dev.mantle.connectors.email.mime.MimeMessageReader;
import dev.mantle.connectors.pool.BorrowedConnection;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.mail.MailFolder;
import dev.mantle.domain.mail.MailMessage;
import dev.mantle.domain.mail.MailSearch;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import jakarta.mail.Folder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.eclipse.angus.mail.iap.Argument;
import org.eclipse.angus.mail.iap.ParsingException;
import org.eclipse.angus.mail.iap.Response;
import org.eclipse.angus.mail.imap.protocol.BASE64MailboxEncoder;
import org.eclipse.angus.mail.imap.protocol.IMAPResponse;
import org.eclipse.angus.mail.imap.protocol.ListInfo;
import org.eclipse.angus.mail.imap.protocol.MailboxInfo;
import org.jspecify.annotations.Nullable;

/** A selected folder. Messages are only ever named by uid, which other clients' changes do not shift. */
public final class ImapFolder implements MailFolder {
    /** Keeps a command within the 8,192 bytes that RFC 7162 asks of clients. */
    private static final int MAX_UIDS_PER_COMMAND = 700;

    private static final String GMAIL = "X-GM-EXT-1";

    private final BorrowedConnection<ImapConnection> borrowed;
    private final ImapConnection connection;
    private final String name;
    private final MailboxInfo info;
    private final Json json;

    private ImapFolder(BorrowedConnection<ImapConnection> borrowed, String name, MailboxInfo info, Json json) {
        this.borrowed = borrowed;
        this.connection = borrowed.connection();
        this.name = name;
        this.info = info;
        this.json = json;
    }

    /** Takes ownership of the connection, even if it fails. */
    static ImapFolder select(BorrowedConnection<ImapConnection> borrowed, String name, Json json) {
        try {
            Response[] responses =
                    borrowed.connection().command("open the folder \"" + name + "\"", "SELECT", named(name));
            boolean readOnly = responses[responses.length - 1].toString().contains("[READ-ONLY]");
            MailboxInfo info = new MailboxInfo(responses);
            info.mode = readOnly ? Folder.READ_ONLY : Folder.READ_WRITE;
            return new ImapFolder(borrowed, name, info, json);
        } catch (ParsingException e) {
            borrowed.close();
            throw MailErrors.connectionLost(borrowed.connection().account(), "its answer to SELECT cannot be read");
        } catch (RuntimeException e) {
            release(borrowed);
            throw e;
        }
    }

    public String name() {
        return name;
    }

    @Override
    public long uidValidity() {
        return info.uidvalidity;
    }

    @Override
    public List<Long> search(MailSearch search) {
        if (search.query() != null && !connection.hasCapability(GMAIL)) {
            throw ActionException.permanent(
                    "query uses Gmail's search, which " + connection.account() + " lacks; use filter and if instead");
        }
        // A range that ends in * holds the last message even if its uid is lower.
        return find(ImapSearchKeys.of(search)).stream()
                .filter(uid -> uid > search.after())
                .toList();
    }

    public boolean has(long uid) {
        return find(new Argument().writeAtom("UNDELETED UID " + uid)).contains(uid);
    }

    public boolean containsEvenIfDeleted(long uid) {
        return find(new Argument().writeAtom("UID " + uid)).contains(uid);
    }

    /** Finishes a removal that flagged the message, if the server can expunge it alone. */
    public void expunge(long uid) {
        if (connection.hasCapability("UIDPLUS")) {
            connection.command("delete message " + uid, "UID EXPUNGE", new Argument().writeNumber(uid));
        }
    }

    @Override
    public Optional<MailMessage> read(long uid) {
        try {
            Optional<FetchedMessage> fetched = new MessageFetcher(connection, uid).message();
            if (fetched.isEmpty()) {
                throw ActionException.permanent("the server did not return the content of message " + uid);
            }
            return Optional.of(new MimeMessageReader(json).read(fetched.get(), locationOf(uid)));
        } catch (ActionException e) {
            if (e.isRetryable() || has(uid)) {
                throw e;
            }
            return Optional.empty();
        }
    }

    /** As {@link #read}, but a message that the server refuses to return comes with that as its problem. */
    public Optional<MailMessage> readOrDescribe(long uid) {
        try {
            return read(uid);
        } catch (ActionException e) {
            if (e.isRetryable()) {
                throw e;
            }
            return Optional.of(new MailMessage(locationOf(uid), e.getMessage()));
        }
    }

    private Map<String, @Nullable Object> locationOf(long uid) {
        return Values.ordered(
                "uid",
                uid,
                "uid_validity",
                uidValidity(),
                "folder",
                name,
                "mailbox",
                connection.account().credential().name());
    }

    @Override
    public void markSeen(long uid) {
        markSeen(List.of(uid));
    }

    /** Does nothing in a folder that is read-only. */
    public void markSeen(List<Long> uids) {
        if (info.mode == Folder.READ_WRITE) {
            Lists.partition(uids, MAX_UIDS_PER_COMMAND)
                    .forEach(some -> store(Joiner.on(',').join(some), List.of("\\Seen"), true));
        }
    }

    /** The flags are IMAP atoms. */
    public void store(long uid, List<String> flags, boolean add) {
        store(Long.toString(uid), flags, add);
    }

    private void store(String uids, List<String> flags, boolean add) {
        requireWritable();
        String change = (add ? " +" : " -") + "FLAGS.SILENT (" + String.join(" ", flags) + ")";
        connection.command(
                "flag message " + Text.abridge(uids, 40), "UID STORE", new Argument().writeAtom(uids + change));
    }

    /** Creates the target if it is missing. */
    public void move(long uid, String target) {
        requireWritable();
        boolean moves = connection.hasCapability("MOVE");
        Runnable transfer = () -> connection.command(
                "move message " + uid + " to \"" + target + "\"",
                moves ? "UID MOVE" : "UID COPY",
                new Argument().writeNumber(uid).append(named(target)));
        try {
            transfer.run();
        } catch (ActionException refused) {
            if (refused.isRetryable()) {
                throw refused;
            }
            create(target, refused);
            transfer.run();
        }
        if (!moves) {
            remove(uid);
        }
    }

    /** On Gmail a folder is only a label, and removing that archives a message, so there it is moved to the trash. */
    public void delete(long uid) {
        String trash = connection.hasCapability(GMAIL) ? trashFolder() : name;
        if (trash.equalsIgnoreCase(name)) {
            remove(uid);
        } else {
            move(uid, trash);
        }
    }

    /** Its name depends on the account's language. */
    private String trashFolder() {
        Argument all = new Argument().writeString("").writeString("*");
        for (Response response : connection.command("list the folders", "LIST", all)) {
            try {
                if (response instanceof IMAPResponse line && line.keyEquals("LIST")) {
                    ListInfo folder = new ListInfo(line);
                    if (Stream.of(folder.attrs).anyMatch("\\Trash"::equalsIgnoreCase)) {
                        return folder.name;
                    }
                }
            } catch (ParsingException e) {
                throw MailErrors.connectionLost(connection.account(), "its answer to LIST cannot be read");
            }
        }
        throw ActionException.permanent("Gmail lists no trash folder, so the message could only be archived;"
                + " turn on \"Show in IMAP\" for Trash in Gmail's label settings");
    }

    /** Without UIDPLUS a server can only expunge all that is flagged as deleted, so the message is left flagged. */
    private void remove(long uid) {
        store(uid, List.of("\\Deleted"), true);
        expunge(uid);
    }

    @Override
    public void close() {
        release(borrowed);
    }

    /** Not every server says TRYCREATE, and another step may be creating the same folder. */
    private void create(String target, ActionException reason) {
        try {
            connection.command("create the folder \"" + target + "\"", "CREATE", named(target));
        } catch (ActionException refused) {
            if (refused.isRetryable()
                    || !refused.getMessage().toLowerCase(Locale.ROOT).contains("exists")) {
                throw refused.isRetryable()
                        ? refused
                        : ActionException.permanent(reason.getMessage() + "; " + refused.getMessage());
            }
        }
    }

    private List<Long> find(Argument keys) {
        SortedSet<Long> uids = new TreeSet<>();
        for (Response response : connection.command("search \"" + name + "\"", "UID SEARCH", keys)) {
            if (response instanceof IMAPResponse found && found.keyEquals("SEARCH")) {
                for (long uid = found.readLong(); uid > 0; uid = found.readLong()) {
                    uids.add(uid);
                }
            }
        }
        return List.copyOf(uids);
    }

    private void requireWritable() {
        if (info.mode != Folder.READ_WRITE) {
            throw ActionException.permanent("the folder \"" + name + "\" is read-only");
        }
    }

    private static Argument named(String folder) {
        return new Argument().writeString(BASE64MailboxEncoder.encode(folder));
    }

    private static void release(BorrowedConnection<ImapConnection> borrowed) {
        if (borrowed.connection().isOpen()) {
            borrowed.markReusable();
        }
        borrowed.close();
    }
}
