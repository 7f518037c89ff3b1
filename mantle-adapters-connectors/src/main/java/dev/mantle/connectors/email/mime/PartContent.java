package dev.mantle.connectors.email.mime;

import static java.util.Objects.requireNonNullElse;

import jakarta.activation.DataSource;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.internet.MimeUtility;
import jakarta.mail.internet.ParseException;
import jakarta.mail.util.SharedByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads what is inside a MIME part, and recovers from the damage that mail programs recover from. */
final class PartContent {
    private static final String BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    private PartContent() {}

    /** The bytes, with the transfer encoding undone. */
    static byte[] bytesOf(MimeBodyPart part) throws MessagingException, IOException {
        String encoding = requireNonNullElse(part.getHeader("Content-Transfer-Encoding", null), "")
                .toLowerCase(Locale.ROOT);
        try (InputStream raw = part.getRawInputStream()) {
            if (encoding.contains("base64")) {
                return decodeBase64(raw.readAllBytes());
            } else if (encoding.contains("uue")) {
                return MimeUtility.decode(raw, "uuencode").readAllBytes();
            }
            return (encoding.contains("quoted") ? MimeUtility.decode(raw, "quoted-printable") : raw).readAllBytes();
        }
    }

    /** The parts of a multipart, by its declared boundary or else by the one that it uses. Empty if it has none. */
    static List<MimeBodyPart> childrenOf(MimeBodyPart part, String declaredBoundary)
            throws MessagingException, IOException {
        List<MimeBodyPart> children =
                declaredBoundary.isEmpty() ? List.of() : split(part.getRawInputStream(), declaredBoundary);
        if (!children.isEmpty()) {
            return children;
        }
        byte[] bytes = bytesOf(part);
        Optional<String> used = boundaryIn(new String(bytes, StandardCharsets.ISO_8859_1));
        return used.isPresent() ? split(new SharedByteArrayInputStream(bytes), used.get()) : List.of();
    }

    /** The first line of two dashes and a word that also occurs closed, or that a part's headers follow. */
    private static Optional<String> boundaryIn(String content) {
        List<String> lines = content.lines().map(String::stripTrailing).toList();
        Set<String> closings =
                lines.stream().filter(line -> line.endsWith("--")).collect(Collectors.toSet());
        return IntStream.range(0, lines.size() - 1)
                .filter(i ->
                        lines.get(i).startsWith("--") && lines.get(i).chars().anyMatch(c -> c != '-'))
                .filter(i -> closings.contains(lines.get(i) + "--")
                        || lines.get(i + 1).regionMatches(true, 0, "content-", 0, 8))
                .mapToObj(i -> lines.get(i).substring(2))
                .findFirst();
    }

    private static List<MimeBodyPart> split(InputStream content, String boundary) throws MessagingException {
        MimeMultipart multipart = new MimeMultipart(new MultipartSource(content, boundary));
        List<MimeBodyPart> children = new ArrayList<>();
        try {
            for (int i = 0; i < multipart.getCount(); i++) {
                children.add((MimeBodyPart) multipart.getBodyPart(i));
            }
        } catch (ParseException boundaryNotFound) {
            return List.of();
        }
        return children;
    }

    /** Skips stray characters and needs no padding. Text after the padding, such as a list's footer, is dropped. */
    private static byte[] decodeBase64(byte[] encoded) {
        byte[] decoded = new byte[encoded.length];
        int length = 0;
        int bits = 0;
        int count = 0;
        boolean padded = false;
        for (byte next : encoded) {
            int digit = BASE64.indexOf(next);
            if (next == '=') {
                padded = true;
                count = 0;
            } else if (digit >= 0) {
                bits = bits << 6 | digit;
                count += 6;
                if (count >= Byte.SIZE) {
                    count -= Byte.SIZE;
                    decoded[length++] = (byte) (bits >> count);
                }
            } else if (padded && next > ' ') {
                break;
            }
        }
        return Arrays.copyOf(decoded, length);
    }

    /** Gives the library a content type that it can parse. */
    private record MultipartSource(InputStream content, String boundary) implements DataSource {
        @Override
        public InputStream getInputStream() {
            return content;
        }

        @Override
        public OutputStream getOutputStream() throws IOException {
            throw new IOException("a received message is read-only");
        }

        @Override
        public String getContentType() {
            return "multipart/mixed; boundary=\"" + boundary.replaceAll("[\"\\\\]", "\\\\$0") + "\"";
        }

        @Override
        public String getName() {
            return "";
        }
    }
}
