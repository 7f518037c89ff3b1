package dev.mantle.application.expression;

import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Formats a time by a layout that shows how Go's reference time, Mon Jan 2 15:04:05 MST 2006, would be written. */
final class GoTimeLayout {
    private static final Pattern ELEMENT =
            Pattern.compile("January|Monday|(?:Jan|Mon)(?![a-z])|MST|_?2006|002|__2|_2|0[1-6]|15|[1-5]|PM|pm"
                    + "|[-Z]07(?::00:00|0000|:00|00)?|[.,](?:0++|9++)(?!\\d)");

    private GoTimeLayout() {}

    static String format(ZonedDateTime time, String layout) {
        return ELEMENT.matcher(layout).replaceAll(element -> write(time, element.group()));
    }

    private static String write(ZonedDateTime time, String element) {
        return switch (element) {
            case "2006" -> padded(time.getYear(), 4, "0");
            case "_2006" -> "_" + padded(time.getYear(), 4, "0");
            case "06" -> padded(Math.max(0, time.getYear()) % 100, 2, "0");
            case "January" -> capitalised(time.getMonth());
            case "Jan" -> capitalised(time.getMonth()).substring(0, 3);
            case "Monday" -> capitalised(time.getDayOfWeek());
            case "Mon" -> capitalised(time.getDayOfWeek()).substring(0, 3);
            case "1", "01" -> padded(time.getMonthValue(), element.length(), "0");
            case "2", "02" -> padded(time.getDayOfMonth(), element.length(), "0");
            case "_2" -> padded(time.getDayOfMonth(), 2, " ");
            case "002" -> padded(time.getDayOfYear(), 3, "0");
            case "__2" -> padded(time.getDayOfYear(), 3, " ");
            case "15" -> padded(time.getHour(), 2, "0");
            case "3", "03" -> padded((time.getHour() + 11) % 12 + 1, element.length(), "0");
            case "4", "04" -> padded(time.getMinute(), element.length(), "0");
            case "5", "05" -> padded(time.getSecond(), element.length(), "0");
            case "PM" -> time.getHour() < 12 ? "AM" : "PM";
            case "pm" -> time.getHour() < 12 ? "am" : "pm";
            case "MST" -> zoneName(time);
            default -> element.contains("7") ? offset(time, element) : fraction(time, element);
        };
    }

    private static String zoneName(ZonedDateTime time) {
        if (time.getZone().normalized().equals(ZoneOffset.UTC)) {
            return "UTC";
        }
        return time.getZone() instanceof ZoneOffset
                ? offset(time, "-0700")
                : DateTimeFormatter.ofPattern("zzz", Locale.US).format(time);
    }

    private static String offset(ZonedDateTime time, String element) {
        int total = time.getOffset().getTotalSeconds();
        if (total == 0 && element.startsWith("Z")) {
            return "Z";
        }
        int seconds = Math.abs(total);
        int fields = element.replace(":", "").length() / 2;
        return (total < 0 ? "-" : "+")
                + Stream.of(seconds / 3600, seconds / 60 % 60, seconds % 60)
                        .limit(fields)
                        .map(field -> padded(field, 2, "0"))
                        .collect(Collectors.joining(element.contains(":") ? ":" : ""));
    }

    /** Zeros give that many digits; nines give at most that many, without trailing zeros. */
    private static String fraction(ZonedDateTime time, String element) {
        String digits = padded(time.getNano(), 9, "0").substring(0, Math.min(9, element.length() - 1));
        String kept = element.endsWith("9") ? digits.replaceFirst("0+$", "") : digits;
        return kept.isEmpty() ? "" : element.charAt(0) + kept;
    }

    private static String padded(int number, int width, String padding) {
        String digits = Integer.toString(Math.abs(number));
        return (number < 0 ? "-" : "") + padding.repeat(Math.max(0, width - digits.length())) + digits;
    }

    private static String capitalised(Enum<?> name) {
        return name.name().charAt(0) + name.name().substring(1).toLowerCase(Locale.ROOT);
    }
}
