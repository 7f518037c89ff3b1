package dev.mantle.connectors.email.mime;

import dev.mantle.connectors.web.CharsetDeclarations;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/** Decodes text whose label may be missing, unknown or too narrow. */
final class MailTextDecoder {
    /** The supersets that senders really use under these labels. */
    private static final Map<String, String> WIDER = Map.of(
            "ISO-8859-1",
            "windows-1252",
            "GB2312",
            "GB18030",
            "GBK",
            "GB18030",
            "EUC-KR",
            "x-windows-949",
            "Shift_JIS",
            "windows-31j");

    private MailTextDecoder() {}

    static String text(byte[] bytes, String label) {
        Optional<Charset> declared = CharsetDeclarations.declaredIn(
                        "charset=" + label.replaceFirst("(?i)^(iso-8859-[68])-[ie]$", "$1"))
                .filter(charset -> !charset.equals(StandardCharsets.US_ASCII))
                .map(MailTextDecoder::widened);
        if (declared.isPresent()) {
            return new String(bytes, declared.get());
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, widened(StandardCharsets.ISO_8859_1));
        }
    }

    private static Charset widened(Charset charset) {
        String wider = WIDER.get(charset.name());
        return wider != null && Charset.isSupported(wider) ? Charset.forName(wider) : charset;
    }
}
