package dev.mantle.application.format.json;

import dev.mantle.domain.value.Values;
import java.io.StringWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.io.NumberOutput;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;

final class JsonValueWriter {
    /** Beyond this many zeros, an exponent is easier to read than digits. */
    private static final int MAX_ZEROS = 30;

    private JsonValueWriter() {}

    static String write(JsonFactory factory, @Nullable Object value, boolean pretty) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = factory.createGenerator(pretty ? new Indented() : ObjectWriteContext.empty(), text)) {
            write(out, value);
        }
        return escapeLoneSurrogates(text.toString());
    }

    static void writeInParts(JsonFactory factory, @Nullable Object value, boolean pretty, Consumer<String> parts) {
        try (JsonGenerator out =
                factory.createGenerator(pretty ? new Indented() : ObjectWriteContext.empty(), new PartWriter(parts))) {
            write(out, value);
        }
    }

    private static void write(JsonGenerator out, @Nullable Object value) {
        if (value == null) {
            out.writeNull();
        } else if (value instanceof String text) {
            out.writeString(text);
        } else if (value instanceof Long number) {
            out.writeNumber(number.longValue());
        } else if (value instanceof Boolean truth) {
            out.writeBoolean(truth);
        } else if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                out.writeName(String.valueOf(entry.getKey()));
                write(out, entry.getValue());
            }
            out.writeEndObject();
        } else if (value instanceof List<?> list) {
            out.writeStartArray();
            for (Object item : list) {
                write(out, item);
            }
            out.writeEndArray();
        } else if (value instanceof Double number && Double.isFinite(number)) {
            out.writeNumber(digits(number));
        } else {
            write(out, Values.of(value));
        }
    }

    private static String digits(double number) {
        // Before Java 19, Double.toString gives more digits than needed for some, such as 2e23.
        String shortest = NumberOutput.toString(number, true);
        if (shortest.indexOf('E') < 0) {
            return shortest;
        }
        BigDecimal exact = new BigDecimal(shortest).stripTrailingZeros();
        if (Math.abs(exact.precision() - exact.scale()) > MAX_ZEROS) {
            return shortest;
        }
        return exact.scale() > 0 ? exact.toPlainString() : exact.toPlainString() + ".0";
    }

    /** A lone surrogate has no UTF-8 form, so it would be lost on the way to a file or the database. */
    private static String escapeLoneSurrogates(String json) {
        StringBuilder escaped = null;
        int copied = 0;
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            if (!Character.isSurrogate(c)) {
                continue;
            }
            if (i + 1 < json.length() && Character.isSurrogatePair(c, json.charAt(i + 1))) {
                i++;
                continue;
            }
            if (escaped == null) {
                escaped = new StringBuilder(json.length() + 16);
            }
            escaped.append(json, copied, i).append("\\u").append(Integer.toHexString(c));
            copied = i + 1;
        }
        return escaped == null
                ? json
                : escaped.append(json, copied, json.length()).toString();
    }

    private static final class PartWriter extends Writer {
        private static final int PART_LENGTH = 32 << 10;

        private final StringBuilder part = new StringBuilder();
        private final Consumer<String> parts;

        PartWriter(Consumer<String> parts) {
            this.parts = parts;
        }

        @Override
        public void write(char[] text, int offset, int length) {
            part.append(text, offset, length);
            if (part.length() >= PART_LENGTH && !Character.isHighSurrogate(part.charAt(part.length() - 1))) {
                handOver();
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {
            handOver();
        }

        private void handOver() {
            String text = escapeLoneSurrogates(part.toString());
            part.setLength(0);
            parts.accept(text);
        }
    }

    private static final class Indented extends ObjectWriteContext.Base {
        @Override
        public PrettyPrinter getPrettyPrinter() {
            DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
            return new DefaultPrettyPrinter(Separators.createDefaultInstance()
                            .withObjectNameValueSpacing(Separators.Spacing.AFTER)
                            .withObjectEmptySeparator("")
                            .withArrayEmptySeparator(""))
                    .withObjectIndenter(indenter)
                    .withArrayIndenter(indenter);
        }
    }
}
