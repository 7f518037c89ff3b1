package dev.mantle.domain.database;

import dev.mantle.domain.value.NameSuggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Gives the options of a {@code postgres://} URL the meaning that they have in libpq, in the JDBC driver's terms. */
final class LibpqOptions {
    static final String SSL_ROOT_CERT = "sslrootcert";
    static final String SYSTEM_ROOTS = "system";
    static final String SESSION_ATTRS = "target_session_attrs";

    /** The options whose values mean the same under the driver's name. */
    static final Map<String, String> DRIVER_NAMES = Map.of(
            "application_name", "ApplicationName",
            "connect_timeout", "connectTimeout",
            "channel_binding", "channelBinding",
            "gssencmode", "gssEncMode",
            "krbsrvname", "kerberosServerName",
            "require_auth", "requireAuth",
            "sslnegotiation", "sslNegotiation");

    /** The driver's "primary" takes writes, and its "secondary" does not. Where any will do, one that takes writes is best. */
    static final Map<String, String> SERVER_TYPES = Map.of(
            "any", "preferPrimary",
            "read-write", "primary",
            "read-only", "secondary",
            "primary", "primary",
            "standby", "secondary",
            "prefer-standby", "preferSecondary");

    /** What libpq would check or use, and the driver cannot. */
    private static final Set<String> UNSUPPORTED = Set.of(
            "hostaddr",
            "passfile",
            "sslcrl",
            "sslcrldir",
            "sslcertmode",
            "ssl_min_protocol_version",
            "ssl_max_protocol_version",
            "min_protocol_version",
            "max_protocol_version",
            "oauth_issuer",
            "oauth_client_id",
            "oauth_client_secret",
            "oauth_scope",
            "scram_client_key",
            "scram_server_key");

    /** The rest of libpq's options: those that are translated here, and those that only tune a connection. */
    private static final Set<String> OTHERS = Set.of(
            SESSION_ATTRS,
            "load_balance_hosts",
            "fallback_application_name",
            "requiressl",
            "keepalives",
            "keepalives_idle",
            "keepalives_interval",
            "keepalives_count",
            "tcp_user_timeout",
            "client_encoding",
            "sslcompression",
            "sslsni",
            "sslkeylogfile",
            "requirepeer",
            "gssdelegation");

    private LibpqOptions() {}

    /** The mode that is named, or else the one that the other options imply. */
    static String sslMode(Map<String, String> options) {
        boolean verifies = (options.containsKey("ssl") && !"false".equals(options.get("ssl")))
                || SYSTEM_ROOTS.equals(options.get(SSL_ROOT_CERT));
        return options.getOrDefault(
                "sslmode", verifies ? "verify-full" : "1".equals(options.get("requiressl")) ? "require" : "prefer");
    }

    static void translate(DatabaseUrl url, Predicate<String> fileExists, Properties driver) {
        Map<String, String> options = url.options();
        String roots = options.getOrDefault(SSL_ROOT_CERT, "");
        if (roots.equals(SYSTEM_ROOTS)) {
            driver.setProperty("sslmode", url.sslMode());
            driver.putIfAbsent("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
        } else if (url.sslMode().equals("require")) {
            driver.setProperty("sslmode", !roots.isEmpty() && fileExists.test(roots) ? "verify-ca" : "require");
        }
        String wanted = options.containsKey("targetServerType") ? null : options.get(SESSION_ATTRS);
        // libpq's primary may be read-only. With no other server to try, DatabaseUrl.refusalOf checks it.
        if (wanted != null && !(wanted.equals("primary") && url.servers().size() == 1)) {
            driver.put("targetServerType", SERVER_TYPES.getOrDefault(wanted, wanted));
        }
        if ("random".equals(options.get("load_balance_hosts"))) {
            driver.setProperty("loadBalanceHosts", "true");
        }
        if ("0".equals(options.get("keepalives"))) {
            driver.setProperty("tcpKeepAlive", "false");
        }
    }

    static List<String> warnings(Map<String, String> options, Collection<String> driverOptions) {
        Set<String> known = new TreeSet<>(driverOptions);
        known.addAll(DRIVER_NAMES.keySet());
        known.addAll(OTHERS);
        List<String> warnings = new ArrayList<>();
        options.forEach((name, value) -> {
            if (UNSUPPORTED.contains(name)) {
                warnings.add(
                        "the database URL's option " + name + " is ignored, since the JDBC driver does not support it");
            } else if (!known.contains(name)) {
                // A name without a value may be the end of a password in which an "&" was not encoded.
                warnings.add(
                        value.isEmpty()
                                ? "the database URL has an unknown option without a value, which is ignored; write & in a value as %26"
                                : "the database URL has the unknown option " + name + ", which is ignored"
                                        + NameSuggestions.didYouMean(name, known));
            }
        });
        return warnings;
    }
}
