package dev.mantle.benchmarks.faults;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * A message of PostgreSQL's protocol.
 *
 * @param body one character for each byte
 */
record ProtocolMessage(char type, String body) {
    private static final char UNTYPED = 0;
    private static final Pattern WITNESSED = Pattern.compile("\0Mwitness: ([^\0]*)");

    /** A connection's first message has no type. */
    static ProtocolMessage readFirst(InputStream in) throws IOException {
        return read(UNTYPED, new DataInputStream(in));
    }

    static ProtocolMessage read(InputStream in) throws IOException {
        DataInputStream data = new DataInputStream(in);
        return read((char) data.readUnsignedByte(), data);
    }

    private static ProtocolMessage read(char type, DataInputStream in) throws IOException {
        byte[] body = new byte[in.readInt() - Integer.BYTES];
        in.readFully(body);
        return new ProtocolMessage(type, new String(body, StandardCharsets.ISO_8859_1));
    }

    void writeTo(ByteArrayOutputStream out) {
        if (type != UNTYPED) {
            out.write(type);
        }
        out.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                .putInt(body.length() + Integer.BYTES)
                .array());
        out.writeBytes(body.getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Parse and Query are the requests that carry SQL. */
    ProtocolMessage withStatement(UnaryOperator<String> rewrite) {
        return type == 'P' || type == 'Q' ? new ProtocolMessage(type, rewrite.apply(body)) : this;
    }

    /** The change that the recorder's trigger reports, if this message is its notice. */
    Optional<String> witnessed() {
        return type == 'N'
                ? WITNESSED
                        .matcher(body)
                        .results()
                        .map(notice -> notice.group(1))
                        .findFirst()
                : Optional.empty();
    }

    boolean isError() {
        return type == 'E';
    }

    boolean endsAnswer() {
        return type == 'Z';
    }

    boolean endsTransaction() {
        return endsAnswer() && body.equals("I");
    }
}
