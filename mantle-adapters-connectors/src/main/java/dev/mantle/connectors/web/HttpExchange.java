package dev.mantle.connectors.web;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.io.Closer;
import org.jspecify.annotations.Nullable;

/** A request whose reply has begun to arrive. */
final class HttpExchange implements AutoCloseable {
    private static final int BUFFER = 16 << 10;

    private final HttpUriRequestBase request;
    private final ClassicHttpResponse reply;
    private InputStream body = InputStream.nullInputStream();
    private @Nullable Inflater inflater;

    HttpExchange(HttpUriRequestBase request, ClassicHttpResponse reply) {
        this.request = request;
        this.reply = reply;
    }

    WebResponse response() throws IOException {
        Map<String, String> headers = new LinkedHashMap<>();
        for (Header header : reply.getHeaders()) {
            headers.merge(
                    header.getName().toLowerCase(Locale.ROOT),
                    requireNonNullElse(header.getValue(), ""),
                    (first, next) -> first + ", " + next);
        }
        InputStream sent = reply.getEntity() == null
                ? InputStream.nullInputStream()
                : reply.getEntity().getContent();
        String encoding = headers.getOrDefault("content-encoding", "").strip().toLowerCase(Locale.ROOT);
        boolean compressed = Set.of("gzip", "x-gzip", "deflate").contains(encoding);
        body = compressed ? decompress(sent, encoding) : sent;
        return new WebResponse(
                reply.getCode(), requireNonNullElse(reply.getReasonPhrase(), ""), headers, body, compressed);
    }

    /**
     * A fully read body has already returned its connection to the pool. Any other is aborted, since closing it would
     * read the rest.
     */
    @Override
    public void close() {
        request.cancel();
        Closer.closeQuietly(body);
        Closer.closeQuietly(reply);
        if (inflater != null) {
            inflater.end();
        }
    }

    private InputStream decompress(InputStream sent, String encoding) throws IOException {
        PushbackInputStream in = new PushbackInputStream(sent, 2) {
            /** GZIPInputStream takes "nothing has arrived yet" after a member for the end of the body. */
            @Override
            public int available() {
                return 1;
            }
        };
        byte[] start = in.readNBytes(2);
        in.unread(start);
        if (start.length < 2) {
            return in;
        } else if (!encoding.equals("deflate")) {
            return new GZIPInputStream(in, BUFFER);
        }
        // Servers disagree on whether deflate has zlib's header.
        boolean hasHeader = (start[0] & 0x0F) == 8 && ((start[0] & 0xFF) << 8 | (start[1] & 0xFF)) % 31 == 0;
        inflater = new Inflater(!hasHeader);
        return new InflaterInputStream(in, inflater, BUFFER);
    }
}
