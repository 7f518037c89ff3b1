package dev.mantle.domain.database;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.PercentCodec;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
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
    private static final String DEFAULT_SSL_FACTORY = "org.postgresql.ssl.LibPQFactory";
    private static final List<String> SSL_MODES =
            List.of("disable", "allow", "prefer", "require", "verify-ca", "verify-full");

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
        boolean isJdbc = url.regionMatches(true, 0, "jdbc:", 0, 5);
        Map<String, String> options = options(rest.substring(Math.min(queryStart + 1, rest.length())), isJdbc);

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
        List<DatabaseUrl.Server> servers = servers(place[0], options);
        return new DatabaseUrl(servers, user, password, database, options);
    }

    private static Map<String, String> options(String query, boolean isJdbc) {
        Map<String, String> options = new HashMap<>();
        for (String option : query.split("&", -1)) {
            String[] parts = option.split("=", 2);
            if (!parts[0].matches("\\w*")) {
                throw invalid("has an option whose name is not made of letters, digits and _");
            } else if (!parts[0].isEmpty()) {
                String value = parts.length > 1 ? parts[1] : "";
                options.put(
                        LibpqOptions.DRIVER_NAMES.getOrDefault(parts[0], parts[0]),
                        PercentCodec.decode(isJdbc ? value.replace('+', ' ') : value));
            }
        }
        if (!SSL_MODES.contains(options.getOrDefault("sslmode", "prefer"))) {
            throw invalid("has an sslmode that is none of " + String.join(", ", SSL_MODES));
        }
        String sessionAttrs = options.getOrDefault(LibpqOptions.SESSION_ATTRS, "any");
        if (!LibpqOptions.SERVER_TYPES.containsKey(sessionAttrs)) {
            throw invalid("has a target_session_attrs that is none of "
                    + String.join(", ", new TreeSet<>(LibpqOptions.SERVER_TYPES.keySet())));
        }
        options.remove("requireAuth", "");
        if (isJdbc && ignoresRootCertificate(options)) {
            options.remove(LibpqOptions.SSL_ROOT_CERT);
        }
        boolean systemRoots = LibpqOptions.SYSTEM_ROOTS.equals(options.get(LibpqOptions.SSL_ROOT_CERT));
        if (systemRoots && !options.getOrDefault("sslmode", "verify-full").equals("verify-full")) {
            throw invalid(
                    "has sslrootcert=system, which needs sslmode=verify-full, since anyone can get a public certificate");
        }
        return options;
    }

    /** Unlike libpq, the JDBC driver's own SSL factory reads {@code sslrootcert} only in the modes that verify. */
    private static boolean ignoresRootCertificate(Map<String, String> options) {
        return options.containsKey("sslmode")
                && !options.getOrDefault("sslmode", "").startsWith("verify")
                && options.getOrDefault("sslfactory", DEFAULT_SSL_FACTORY).equals(DEFAULT_SSL_FACTORY);
    }

    private static List<DatabaseUrl.Server> servers(String written, Map<String, String> options) {
        String hosts = firstOf(options.remove("host"), written, "");
        // Only the host's name can be checked against a certificate, and the driver cannot be given both.
        boolean needsName = LibpqOptions.sslMode(options).equals("verify-full");
        List<String> addresses = listIn(needsName && !hosts.isEmpty() ? null : options.remove("hostaddr"));
        List<String> names = hosts.isEmpty() ? Collections.nCopies(Math.max(1, addresses.size()), "") : listIn(hosts);
        List<String> ports = listIn(options.remove("port"));
        if ((ports.size() > 1 && ports.size() != names.size())
                || (!addresses.isEmpty() && addresses.size() != names.size())) {
            throw invalid("has lists of hosts, addresses and ports that differ in length");
        }
        List<DatabaseUrl.Server> servers = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            DatabaseUrl.Server named = server(names.get(i), ports.isEmpty() ? null : ports.get(i % ports.size()));
            servers.add(
                    addresses.isEmpty() || addresses.get(i).isEmpty()
                            ? named
                            : server(addresses.get(i), String.valueOf(named.port())));
        }
        return servers;
    }

    private static List<String> listIn(@Nullable String text) {
        return text == null || text.isEmpty() ? List.of() : List.of(text.split(",", -1));
    }

    private static DatabaseUrl.Server server(String text, @Nullable String portOption) {
        Matcher server =
                SERVER.matcher(text.matches("\\p{XDigit}*:\\p{XDigit}*:[\\p{XDigit}:.]*") ? "[" + text + "]" : text);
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
