package dev.mantle.application.expression;

import com.google.common.primitives.UnsignedLong;
import dev.cel.common.values.CelByteString;
import dev.cel.common.values.NullValue;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The type of a value: what {@code type()} gives, and what a message calls it. */
enum ValueType {
    NULL("null_type", "null", NullValue.class),
    BOOL("bool", "a boolean", Boolean.class),
    INT("int", "an integer", Long.class),
    UINT("uint", "an unsigned integer", UnsignedLong.class),
    DOUBLE("double", "a number", Double.class),
    STRING("string", "a string", String.class),
    BYTES("bytes", "bytes", CelByteString.class),
    LIST("list", "a list", List.class),
    MAP("map", "a map", Map.class),
    TIMESTAMP("google.protobuf.Timestamp", "a timestamp", Instant.class),
    DURATION("google.protobuf.Duration", "a duration", Duration.class),
    OPTIONAL("optional_type", "an optional", Optional.class),
    TYPE("type", "a type", ValueType.class);

    final String celName;
    private final String noun;
    private final Class<?> javaType;

    ValueType(String celName, String noun, Class<?> javaType) {
        this.celName = celName;
        this.noun = noun;
        this.javaType = javaType;
    }

    static Optional<ValueType> named(String name) {
        return Arrays.stream(values()).filter(kind -> kind.celName.equals(name)).findFirst();
    }

    static ValueType of(Object value) {
        for (ValueType kind : values()) {
            if (kind.javaType.isInstance(value)) {
                return kind;
            }
        }
        throw new EvaluationError("a " + value.getClass().getName() + " cannot be used in an expression");
    }

    static String describe(Object value) {
        return of(value).noun;
    }
}
