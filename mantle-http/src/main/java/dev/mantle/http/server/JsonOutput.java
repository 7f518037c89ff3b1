package dev.mantle.http.server;

import dev.mantle.domain.value.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sends JSON of any size, without holding its text in memory. */
public final class JsonOutput {
    private JsonOutput() {}

    public static void write(Map<String, @Nullable Object> value, Json json, OutputStream out) throws IOException {
        try {
            json.writeInParts(value, false, part -> {
                try {
                    out.write(part.getBytes(StandardCharsets.UTF_8));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}
