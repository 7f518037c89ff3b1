package dev.mantle.domain.database;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.PercentCodec;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads database URLs as people write them, which is often with a password that {@link URI} would refuse. */
final class DatabaseUrlParser {
    private static final int DEFAULT_PORT = 5432;
    private static final Pattern SCHEME =
            Pattern.compile("(?i)(?:jdbc:)?postgres(?:ql)?://|jdbc:postgresql:(?<local>)");
    private static final Pattern QUERY = Pattern.compile("\\?(?:\\w+(?:=|&|$)|$)");
    private static final Pattern SERVER = Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]*))(?::(\\d{1,5}))?");
    private static final List<String> SSL_MODES =
            List.of("disable", "allow", "prefer", "require", "verify-ca", "verify-full");
    private static final Map<String, String> DRIVER_NAMES = Map.of(
            "application_name", "ApplicationName",
            "connect_timeout", "connectTimeout",
            "channel_binding", "channelBinding",
            "gssencmode", "gssEncMode");

    private DatabaseUrlParser() {}

    static DatabaseUrl parse(String text) {
        String url = text.strip();
        Matcher scheme = SCHEME.matcher(url);
        if (!scheme.lookingAt()) {
            throw invalid("does not start with postgres:// or jdbc:postgresql://");
        }
        String rest = (scheme.group("local") == null ? "" : "/") + url.substring(scheme.end());
        Matcher query = QUERY.matcher(rest);
        int queryStart = query.find() ? query.start() : rest.length();
        Map<String, String> options = options(
                rest.substring(Math.min(queryStart + 1, rest.length())), url.regionMatches(true, 0, "jdbc:", 0, 5));

        int at = rest.lastIndexOf('@', queryStart);
        String[] signIn = rest.substring(0, Math.max(at, 0)).split(":", 2);
        String[] place = rest.substring(at + 1, queryStart).split("/", 2);
        if (place.length > 1 && place[1].toLowerCase(Locale.ROOT).contains("password=")) {
            throw invalid("has options that do not follow a \"?\"");
        }
        String user = firstOf(options.remove("user"), PercentCodec.decode(signIn[0]), "");
        String password = options.containsKey("password")
                ? options.remove("password")
                : signIn.length > 1 ? PercentCodec.decode(signIn[1]) : null;
        String database =
                firstOf(options.remove("dbname"), place.length > 1 ? PercentCodec.decode(place[1]) : "", user);
        String servers = firstOf(options.remove("host"), place[0], "");
        String port = options.remove("port");
        return new DatabaseUrl(
                Arrays.stream(servers.split(",", -1))
                        .map(server -> server(server, port))
                        .toList(),
                user,
                password,
                database,
                options);
    }

    private static Map<String, String> options(String query, boolean plusIsSpace) {
        Map<String, String> options = new HashMap<>();
        for (String option : query.split("&", -1)) {
            String[] parts = option.split("=", 2);
            if (!parts[0].matches("\\w*")) {
                throw invalid("has an option whose name is not made of letters, digits and _");
            } else if (!parts[0].isEmpty()) {
                String value = parts.length > 1 ? parts[1] : "";
                options.put(
                        DRIVER_NAMES.getOrDefault(parts[0], parts[0]),
                        PercentCodec.decode(plusIsSpace ? value.replace('+', ' ') : value));
            }
        }
        if (!SSL_MODES.contains(options.getOrDefault("sslmode", "prefer"))) {
            throw invalid("has an sslmode that is none of " + String.join(", ", SSL_MODES));
        }
        return options;
    }

    private static DatabaseUrl.Server server(String text, @Nullable String portOption) {
        Matcher server = SERVER.matcher(text);
        if (!server.matches()) {
            throw invalid("has no valid host and port (Unix sockets are not supported)");
        }
        String digits = firstOf(portOption, server.group(3), String.valueOf(DEFAULT_PORT));
        int port = digits.matches("\\d{1,5}") ? Integer.parseInt(digits) : 0;
        if (port < 1 || port > 65_535) {
            throw invalid("has a port that is not between 1 and 65535");
        }
        return new DatabaseUrl.Server(firstOf(server.group(1), server.group(2), "localhost"), port);
    }

    private static String firstOf(@Nullable String first, @Nullable String second, String otherwise) {
        if (first != null && !first.isEmpty()) {
            return first;
        }
        return second != null && !second.isEmpty() ? second : otherwise;
    }

    private static InvalidInputException invalid(String problem) {
        return new InvalidInputException("the database URL " + problem
                + "; write it as postgres://user:password@host:5432/database, and percent-encode special characters");
    }
}
