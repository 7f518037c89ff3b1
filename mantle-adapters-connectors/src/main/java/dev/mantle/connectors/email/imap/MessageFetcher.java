package dev.mantle.connectors.email.imap;

import dev.mantle.connectors.email.mime.FetchedMessage;
import dev.mantle.domain.value.Text;
import jakarta.mail.Flags;
import jakarta.mail.util.SharedByteArrayInputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.angus.mail.iap.Argument;
import org.eclipse.angus.mail.iap.ByteArray;
import org.eclipse.angus.mail.imap.protocol.BODY;
import org.eclipse.angus.mail.imap.protocol.FLAGS;
import org.eclipse.angus.mail.imap.protocol.FetchResponse;
import org.eclipse.angus.mail.imap.protocol.INTERNALDATE;
import org.eclipse.angus.mail.imap.protocol.Item;
import org.eclipse.angus.mail.imap.protocol.RFC822SIZE;
import org.eclipse.angus.mail.imap.protocol.UID;

/** Downloads one message, without marking it seen. */
final class MessageFetcher {
    private static final long MAX_MESSAGE_BYTES = 50 << 20;

    private final ImapConnection connection;
    private final long uid;

    MessageFetcher(ImapConnection connection, long uid) {
        this.connection = connection;
        this.uid = uid;
    }

    Optional<FetchedMessage> message() {
        List<FetchResponse> about = fetch("(UID RFC822.SIZE FLAGS INTERNALDATE)");
        if (about.isEmpty()) {
            // The library drops a whole response if it cannot read the date in it.
            about = fetch("(UID RFC822.SIZE FLAGS)");
        }
        if (about.isEmpty()) {
            return Optional.empty();
        }
        long size = item(about, RFC822SIZE.class).map(item -> item.size).orElse(0L);
        Instant received = item(about, INTERNALDATE.class)
                .map(item -> item.getDate().toInstant())
                .orElse(Instant.EPOCH);
        List<String> flags = item(about, FLAGS.class).map(MessageFetcher::names).orElse(List.of());
        String tooLarge = size > MAX_MESSAGE_BYTES
                ? "it has " + Text.bytes(size) + ", and the limit is " + Text.bytes(MAX_MESSAGE_BYTES)
                : null;
        return item(fetch(tooLarge == null ? "(UID BODY.PEEK[])" : "(UID BODY.PEEK[HEADER])"), BODY.class)
                .map(BODY::getByteArray)
                .map(bytes -> new FetchedMessage(stream(bytes), received, flags, tooLarge));
    }

    /** A server also reports other messages, whenever their flags change. */
    private List<FetchResponse> fetch(String items) {
        return Arrays.stream(connection.command(
                        "return message " + uid, "UID FETCH", new Argument().writeAtom(uid + " " + items)))
                .filter(FetchResponse.class::isInstance)
                .map(FetchResponse.class::cast)
                .filter(response -> item(List.of(response), UID.class)
                        .filter(item -> item.uid == uid)
                        .isPresent())
                .toList();
    }

    private static <T extends Item> Optional<T> item(List<FetchResponse> responses, Class<T> type) {
        return responses.stream()
                .map(response -> response.getItem(type))
                .filter(Objects::nonNull)
                .findFirst();
    }

    private static SharedByteArrayInputStream stream(ByteArray bytes) {
        return new SharedByteArrayInputStream(bytes.getBytes(), bytes.getStart(), bytes.getCount());
    }

    private static List<String> names(Flags flags) {
        Stream<String> system = Stream.of(
                        Map.entry("seen", Flags.Flag.SEEN),
                        Map.entry("flagged", Flags.Flag.FLAGGED),
                        Map.entry("answered", Flags.Flag.ANSWERED),
                        Map.entry("draft", Flags.Flag.DRAFT),
                        Map.entry("deleted", Flags.Flag.DELETED))
                .filter(flag -> flags.contains(flag.getValue()))
                .map(Map.Entry::getKey);
        return Stream.concat(system, Arrays.stream(flags.getUserFlags()).sorted())
                .toList();
    }
}
