package dev.mantle.connectors.sql;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Converts PostgreSQL's text format to workflow values. A type with no equivalent stays text. */
final class ColumnValueParser {
    private static final Pattern FINITE = Pattern.compile("-?[0-9].*");
    private static final Pattern TIMESTAMP =
            Pattern.compile("(\\d{4}-\\d\\d-\\d\\d) ([\\d:.]+)([+-]\\d\\d(?::\\d\\d){0,2})?");

    private final Json json;

    ColumnValueParser(Json json) {
        this.json = json;
    }

    @Nullable
    Object value(@Nullable String text, String type) {
        if (text == null) {
            return null;
        }
        return switch (type) {
            case "bool" -> text.equals("t");
            case "int2", "int4", "int8", "oid", "smallserial", "serial", "bigserial" -> Long.valueOf(text);
            case "float4", "float8" -> FINITE.matcher(text).matches() ? (Object) Double.valueOf(text) : text;
            case "numeric" -> FINITE.matcher(text).matches() ? Values.of(new BigDecimal(text)) : text;
            case "json", "jsonb" -> parsed(text);
            case "timestamp", "timestamptz" -> instant(text);
            case "timetz" -> text.replaceFirst("[+-]\\d\\d$", "$0:00");
            default -> text;
        };
    }

    @Nullable
    Object array(@Nullable String text, String elementType) {
        if (text == null || text.indexOf('{') < 0) {
            return text;
        }
        return new ArrayLiteralParser(text, elementType.equals("box") ? ';' : ',', item -> value(item, elementType))
                .read();
    }

    private @Nullable Object parsed(String text) {
        try {
            return json.read(text);
        } catch (InvalidInputException e) {
            throw ActionException.permanent("a json value cannot be read (" + e.getMessage() + "); cast it to text");
        }
    }

    /** Infinity, and years that RFC 3339 lacks, stay as they are. */
    private static String instant(String text) {
        Matcher parts = TIMESTAMP.matcher(text);
        if (!parts.matches()) {
            return text;
        }
        return LocalDateTime.parse(parts.group(1) + "T" + parts.group(2))
                .toInstant(ZoneOffset.of(requireNonNullElse(parts.group(3), "Z")))
                .toString();
    }
}
