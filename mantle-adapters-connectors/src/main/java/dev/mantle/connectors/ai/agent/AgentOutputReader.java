package dev.mantle.connectors.ai.agent;

import dev.mantle.application.credential.SecretMask;
import dev.mantle.connectors.ai.chat.LenientJson;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the JSON in an agent's standard output, skipping any notices before it. It buffers at most {@code limit} bytes.
 */
record AgentOutputReader(InputStream stdout, long limit, SecretMask mask, Json json) {
    private static final Pattern DOCUMENT = Pattern.compile("(?m)^(\\{|\\[\\s*\\{)");

    LenientJson document() throws IOException {
        String text =
                new String(stdout.readNBytes((int) Math.min(limit, Integer.MAX_VALUE - 16)), StandardCharsets.UTF_8);
        if (stdout.read() >= 0) {
            throw tooLong();
        }
        Matcher start = DOCUMENT.matcher(text);
        return start.find() ? parse(text.substring(start.start())) : new LenientJson(null);
    }

    void forEachLine(Consumer<LenientJson> reader) throws IOException {
        InputStream in = new BufferedInputStream(stdout);
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        int next;
        do {
            next = in.read();
            if (next == '\n' || next < 0) {
                reader.accept(parse(line.toString(StandardCharsets.UTF_8)));
                line.reset();
            } else if (line.size() >= limit) {
                throw tooLong();
            } else {
                line.write(next);
            }
        } while (next >= 0);
    }

    private LenientJson parse(String text) {
        return LenientJson.parse(mask.repairJson(text), json);
    }

    private ActionException tooLong() {
        return ActionException.permanent("the program printed a message over the output limit of " + Text.bytes(limit));
    }
}
