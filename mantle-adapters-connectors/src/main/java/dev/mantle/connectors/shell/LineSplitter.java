package dev.mantle.connectors.shell;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Splits a stream into lines of bounded length as it arrives, and keeps the last few. */
final class LineSplitter {
    private static final int MAX_LINE_BYTES = 8 << 10;
    private static final int LAST_LINES_KEPT = 5;

    private final Consumer<String> listener;
    private final byte[] line = new byte[MAX_LINE_BYTES];
    private final Deque<String> last = new ArrayDeque<>();
    private int length;
    private boolean cut;
    private boolean afterReturn;

    LineSplitter(Consumer<String> listener) {
        this.listener = listener;
    }

    void write(byte[] bytes, int count) {
        for (int i = 0; i < count; i++) {
            byte b = bytes[i];
            if (b == '\r' || (b == '\n' && !afterReturn)) {
                endLine("");
                cut = false;
            } else if (b != '\n' && length < MAX_LINE_BYTES) {
                line[length] = b;
                length += cut ? 0 : 1;
            } else if (b != '\n') {
                endLine("…");
                cut = true;
            }
            afterReturn = b == '\r';
        }
    }

    void finish() {
        if (length > 0) {
            endLine("");
        }
    }

    String last() {
        return String.join("\n", last);
    }

    private void endLine(String suffix) {
        if (cut) {
            return;
        }
        String text = new String(line, 0, length, StandardCharsets.UTF_8) + suffix;
        length = 0;
        listener.accept(text);
        if (!text.isBlank()) {
            last.addLast(text);
            if (last.size() > LAST_LINES_KEPT) {
                last.removeFirst();
            }
        }
    }
}
