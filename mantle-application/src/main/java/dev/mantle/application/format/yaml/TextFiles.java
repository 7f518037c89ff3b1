package dev.mantle.application.format.yaml;

import dev.mantle.domain.value.Text;
import dev.mantle.domain.workflow.InvalidFileException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends. */
public final class TextFiles {
    /** A line end, the character that grows most, takes four bytes as CR LF in UTF-16. */
    private static final int MAX_BYTES_PER_CHARACTER = 4;

    private TextFiles() {}

    /**
     * Reads a file, or returns empty if its text is longer than the limit, in UTF-8.
     *
     * @param name what to call the file in a problem
     * @throws InvalidFileException if it cannot be read as text
     */
    public static Optional<String> read(Path file, String name, long limit, ProblemCollector problems) {
        int most = (int) (Math.min(limit, 1 << 28) + 1) * MAX_BYTES_PER_CHARACTER;
        if (Files.isDirectory(file)) {
            throw problems.fatal(SourcePosition.of(name), "this is a folder, but a file is needed", "");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(most + 1);
            return bytes.length > most
                    ? Optional.empty()
                    : Optional.of(decode(bytes, name, problems)).filter(text -> Text.utf8Length(text) <= limit);
        } catch (NoSuchFileException e) {
            throw problems.fatal(SourcePosition.of(name), "no such file", "");
        } catch (AccessDeniedException e) {
            throw problems.fatal(SourcePosition.of(name), "cannot read the file: permission denied", "");
        } catch (IOException e) {
            throw problems.fatal(SourcePosition.of(name), "cannot read the file: " + e.getMessage(), "");
        }
    }

    /** The text without a byte-order mark, and with line feeds for line ends. */
    public static String normalize(String text) {
        return (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    private static String decode(byte[] bytes, String name, ProblemCollector problems) {
        Charset charset = charsetOf(bytes);
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        boolean failed = charset.newDecoder().decode(in, out, true).isError();
        String text = normalize(out.flip().toString());
        int nul = text.indexOf('\0');
        if (nul >= 0) {
            throw problems.fatal(
                    SourcePosition.after(name, text.substring(0, nul)),
                    "the file holds a NUL character, so it is not text; save it as UTF-8",
                    "");
        } else if (failed) {
            String found = HexFormat.of().withUpperCase().toHexDigits(bytes[in.position()]);
            throw problems.fatal(
                    SourcePosition.after(name, text),
                    "the byte 0x" + found + " is not valid " + charset + "; save the file as UTF-8",
                    "");
        }
        return text;
    }

    /** Without a mark, UTF-16 shows in the zero byte of its first character. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) {
            return StandardCharsets.UTF_8;
        } else if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
            return StandardCharsets.UTF_16BE;
        } else if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
