package dev.mantle.connectors.email.smtp;

import dev.mantle.connectors.email.account.MailAccount;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Text;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A message to send, checked before any connection is made. */
public final class OutgoingMail {
    private final InternetAddress from;
    private final List<InternetAddress> to;
    private final List<InternetAddress> cc;
    private final List<InternetAddress> bcc;
    private final String subject;
    private final Content content;
    private final String key;

    public OutgoingMail(ActionCall call, MailAccount account, Content content) {
        Map<String, @Nullable Object> params = call.params();
        this.from = sender(params.get("from"), account);
        this.to = AddressParser.parse("to", params.get("to"));
        this.cc = AddressParser.parse("cc", params.get("cc"));
        this.bcc = AddressParser.parse("bcc", params.get("bcc"));
        this.subject = oneLine("subject", params.get("subject"));
        this.content = content;
        this.key = call.idempotencyKey();
        if (recipients().length == 0) {
            throw ActionException.permanent("to holds no address");
        }
    }

    public String subject() {
        return subject;
    }

    /** The same at each attempt, which lets a receiver drop a message that was sent twice. */
    public String messageId() {
        return "<" + Text.sha256(key).substring(0, 32) + "@" + domain() + ">";
    }

    String from() {
        return from.getAddress();
    }

    String domain() {
        return from().substring(from().lastIndexOf('@') + 1);
    }

    InternetAddress[] recipients() {
        return Stream.of(to, cc, bcc).flatMap(List::stream).distinct().toArray(InternetAddress[]::new);
    }

    MimeMessage toMessage(Session session, Instant now) throws MessagingException {
        MimeMessage message = new MimeMessage(session);
        message.setFrom(from);
        message.setRecipients(Message.RecipientType.TO, to.toArray(InternetAddress[]::new));
        message.setRecipients(Message.RecipientType.CC, cc.toArray(InternetAddress[]::new));
        message.setSubject(subject.contains(EncodedWords.START) ? EncodedWords.encode(subject) : subject, "UTF-8");
        message.setSentDate(Date.from(now));
        if (content.html().isEmpty()) {
            message.setText(content.plain(), "UTF-8");
        } else if (content.plain().isEmpty()) {
            message.setText(content.html(), "UTF-8", "html");
        } else {
            message.setContent(
                    new MimeMultipart("alternative", part(content.plain(), "plain"), part(content.html(), "html")));
        }
        message.saveChanges();
        message.setHeader("Message-ID", messageId());
        return message;
    }

    /** White space at the ends is dropped, since YAML's block styles leave a line break there. */
    static String oneLine(String param, @Nullable Object value) {
        String text = value == null ? "" : value.toString().strip();
        if (text.chars().anyMatch(c -> c < ' ' && c != '\t')) {
            throw ActionException.permanent(
                    param + " holds a line break or another control character, which a header cannot");
        }
        return text;
    }

    private static InternetAddress sender(@Nullable Object given, MailAccount account) {
        Object written = given != null
                ? given
                : account.credential()
                        .field("from")
                        .or(() -> account.username().filter(name -> name.contains("@")))
                        .orElse("");
        List<InternetAddress> senders = AddressParser.parse("from", written);
        if (senders.size() != 1) {
            throw ActionException.permanent("the message needs one sender; give from in the step or in its credential");
        }
        return senders.get(0);
    }

    private static MimeBodyPart part(String text, String subtype) throws MessagingException {
        MimeBodyPart part = new MimeBodyPart();
        part.setText(text, "UTF-8", subtype);
        return part;
    }

    /** Either may be empty. */
    public record Content(String plain, String html) {}
}
