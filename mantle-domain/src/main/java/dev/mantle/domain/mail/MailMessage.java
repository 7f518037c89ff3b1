package dev.mantle.domain.mail;

import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message that was fetched.
 *
 * @param fields those of {@link #FIELDS}; with a problem, only as many as could be read
 * @param problem why it cannot be read
 */
public record MailMessage(
        Map<String, @Nullable Object> fields, @Nullable String problem) {
    /** Each field with its meaning. */
    public static final List<Map.Entry<String, String>> FIELDS = List.of(
            Map.entry("message_id", "The Message-ID header, or an id made from the message's content."),
            Map.entry("uid", "The message's number in its folder."),
            Map.entry("uid_validity", "The folder's UIDVALIDITY, under which that number holds."),
            Map.entry("folder", "The folder's name."),
            Map.entry("mailbox", "The name of the account's credential."),
            Map.entry("from", "The sender's address, without a name."),
            Map.entry("sender", "The same as from."),
            Map.entry("to", "A list of addresses."),
            Map.entry("cc", "A list of addresses."),
            Map.entry("subject", "The subject, on one line."),
            Map.entry("body", "The plain text, which is derived from the HTML if there is no other."),
            Map.entry("html", "The HTML, or an empty string."),
            Map.entry("date", "When it was sent, or else received, in RFC 3339."),
            Map.entry("headers", "The decoded headers, by lower-case name."),
            Map.entry("flags", "A list such as [seen, flagged], as it was when the message was read."),
            Map.entry("attachments", "A list with the name, type and size of each."),
            Map.entry(
                    "attachments_digest", "A hash of the attachments' content, or an empty string if there are none."));

    /** Identifies the message in any folder. Its Message-ID alone is not enough, since some senders reuse one. */
    public String digest(Json json) {
        String digest = digestWithoutAttachmentContent(json);
        return fields.get("attachments_digest") instanceof String content && !content.isEmpty()
                ? Text.sha256(digest + content)
                : digest;
    }

    /** The key under which release 1 recorded the message. It must not change, or such a message could fire again. */
    public String digestWithoutAttachmentContent(Json json) {
        Map<?, ?> headers = fields.get("headers") instanceof Map<?, ?> all ? all : Map.of();
        List<@Nullable Object> marks = new ArrayList<>();
        List.of("message-id", "date", "received").forEach(name -> marks.add(headers.get(name)));
        List.of("from", "to", "cc", "subject", "body", "html", "attachments")
                .forEach(name -> marks.add(fields.get(name)));
        marks.add(headers.containsKey("message-id") ? null : fields.get("date"));
        return Text.sha256(json.write(marks));
    }
}
