package dev.mantle.application.format.yaml;

import java.math.BigInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Resolves an unquoted scalar by YAML 1.2's core schema. A number that fits neither a long nor a double stays text. */
final class CoreSchemaScalars {
    private static final int MAX_NUMBER_LENGTH = 400;
    private static final Pattern DECIMAL = Pattern.compile("[-+]?[0-9]+");
    private static final Pattern OTHER_BASE = Pattern.compile("0o[0-7]+|0x[0-9a-fA-F]+");
    private static final Pattern FLOAT = Pattern.compile("[-+]?(\\.[0-9]+|[0-9]+(\\.[0-9]*)?)([eE][-+]?[0-9]+)?");

    private CoreSchemaScalars() {}

    static @Nullable Object resolve(String plain) {
        return switch (plain) {
            case "", "~", "null", "Null", "NULL" -> null;
            case "true", "True", "TRUE" -> true;
            case "false", "False", "FALSE" -> false;
            default -> plain.length() > MAX_NUMBER_LENGTH || plain.charAt(0) > '9' ? plain : number(plain);
        };
    }

    private static Object number(String plain) {
        if (DECIMAL.matcher(plain).matches()) {
            return integer(new BigInteger(plain), plain);
        } else if (OTHER_BASE.matcher(plain).matches()) {
            return integer(new BigInteger(plain.substring(2), plain.charAt(1) == 'x' ? 16 : 8), plain);
        } else if (FLOAT.matcher(plain).matches() && Double.isFinite(Double.parseDouble(plain))) {
            return Double.parseDouble(plain);
        }
        return plain;
    }

    private static Object integer(BigInteger number, String plain) {
        return number.bitLength() < Long.SIZE ? (Object) number.longValue() : plain;
    }
}
