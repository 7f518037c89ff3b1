package dev.mantle.connectors.email.mime;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.charset.TextDecoder;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.internet.MimePartDataSource;
import jakarta.mail.internet.ParseException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts a message's parts into plain text, HTML and attachments. */
final class MimePartCollector {
    private static final int MAX_DEPTH = 30;
    private static final int MAX_PARTS = 1_000;
    private static final int MAX_TEXT_BYTES = 10 << 20;
    private static final Pattern NAME = Pattern.compile("(?i)name=\"?([^\";]+)");

    private final List<String> plain = new ArrayList<>();
    private final List<String> html = new ArrayList<>();
    private final List<Map<String, @Nullable Object>> attachments = new ArrayList<>();
    private int parts;
    private int textBytes;

    private MimePartCollector() {}

    /** The fields {@code body}, {@code html} and {@code attachments}. */
    static Map<String, @Nullable Object> of(MimeBodyPart message) throws MessagingException, IOException {
        MimePartCollector found = new MimePartCollector();
        found.add(message, 0);
        String html = String.join("\n", found.html);
        String body = String.join("\n", found.plain);
        return Values.ordered(
                "body", body.isBlank() ? HtmlToText.of(html) : body, "html", html, "attachments", found.attachments);
    }

    private void add(MimeBodyPart part, int depth) throws MessagingException, IOException {
        if (depth > MAX_DEPTH || ++parts > MAX_PARTS) {
            throw new MessagingException(
                    "it has more than " + MAX_PARTS + " parts or " + MAX_DEPTH + " levels of them");
        }
        String type = part.getContentType().split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        if (type.startsWith("multipart/")) {
            MimeMultipart children = new MimeMultipart(new MimePartDataSource(part));
            for (int i = 0; i < children.getCount(); i++) {
                add((MimeBodyPart) children.getBodyPart(i), depth + 1);
            }
            return;
        }
        String name = nameOf(part);
        boolean attached =
                dispositionOf(part).toLowerCase(Locale.ROOT).startsWith("attachment") || (depth > 0 && !name.isEmpty());
        try (InputStream content = contentOf(part)) {
            if (!attached && (type.equals("text/html") || type.equals("text/plain") || !type.contains("/"))) {
                (type.equals("text/html") ? html : plain).add(text(content, part.getContentType()));
            } else {
                attachments.add(Values.ordered(
                        "name", name, "type", type, "size", content.transferTo(OutputStream.nullOutputStream())));
            }
        }
    }

    private String text(InputStream content, String contentType) throws IOException {
        byte[] bytes = content.readNBytes(MAX_TEXT_BYTES - textBytes + 1);
        textBytes += bytes.length;
        if (textBytes > MAX_TEXT_BYTES) {
            throw new IOException("its text is over the limit of " + Text.bytes(MAX_TEXT_BYTES));
        }
        return TextDecoder.decodeDocument(bytes, contentType).replace("\r\n", "\n");
    }

    private static InputStream contentOf(MimeBodyPart part) throws MessagingException, IOException {
        String encoding = requireNonNullElse(part.getHeader("Content-Transfer-Encoding", null), "")
                .toLowerCase(Locale.ROOT);
        return Stream.of("base64", "quoted-printable", "uuencode").anyMatch(encoding::contains)
                ? part.getInputStream()
                : part.getRawInputStream();
    }

    private static String nameOf(MimeBodyPart part) throws MessagingException {
        String parsed;
        try {
            parsed = part.getFileName();
        } catch (ParseException malformed) {
            parsed = null;
        }
        // The library gives up on a name that has a space and no quotes.
        Matcher loose = NAME.matcher(dispositionOf(part) + ";" + part.getContentType());
        return MailHeaderDecoder.decode(parsed != null ? parsed : loose.find() ? loose.group(1) : "");
    }

    private static String dispositionOf(MimeBodyPart part) throws MessagingException {
        return requireNonNullElse(part.getHeader("Content-Disposition", null), "")
                .strip();
    }
}
