package dev.mantle.connectors.email.mime;

import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A message as a server holds it.
 *
 * @param whyOnlyHeaders set if the content is no more than the headers
 */
public record FetchedMessage(
        InputStream content,
        Instant received,
        List<String> flags,
        @Nullable String whyOnlyHeaders) {}
