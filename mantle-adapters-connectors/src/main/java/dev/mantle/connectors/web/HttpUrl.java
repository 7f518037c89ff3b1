package dev.mantle.connectors.web;

import dev.mantle.application.credential.UrlSecrets;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Text;
import java.net.IDN;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An http or https URL, read as leniently as a browser reads one. Its text form leaves out what may hold secrets: the
 * user, the query and tokens in the path.
 *
 * @param host without the brackets of an IPv6 address
 * @param port -1 for the scheme's own
 * @param target the path and the query, encoded
 */
public record HttpUrl(String scheme, @Nullable String userInfo, String host, int port, String target) {
    private static final Pattern PARTS = Pattern.compile("(?is)(https?)://(?:([^/?#]*)@)?([^/?#]*)([^#]*).*");
    private static final Pattern AUTHORITY =
            Pattern.compile("(?:\\[([0-9a-fA-F:.]+)]|([^\\[\\]:]+))(?::([0-9]{1,5})?)?");
    private static final Pattern HOST_NAME = Pattern.compile("[a-z0-9._-]+");
    private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:");

    /** Reads a URL, or throws {@link ActionException}. */
    public static HttpUrl parse(String text) {
        Matcher parts = PARTS.matcher(text.strip());
        if (!parts.matches()) {
            throw ActionException.permanent("a URL must start with http:// or https://");
        }
        Matcher authority = AUTHORITY.matcher(parts.group(3));
        if (!authority.matches()) {
            throw badHost();
        }
        int port = authority.group(3) == null ? -1 : Integer.parseInt(authority.group(3));
        if (port > 65_535) {
            throw badHost();
        }
        String target = PercentEncoding.encodeIllegal(parts.group(4));
        return new HttpUrl(
                parts.group(1).toLowerCase(Locale.ROOT),
                parts.group(2),
                authority.group(1) == null ? hostName(authority.group(2)) : authority.group(1),
                port,
                target.startsWith("/") ? target : "/" + target);
    }

    /** A copy with these encoded parameters after those that it has. */
    public HttpUrl withQuery(String query) {
        if (query.isEmpty()) {
            return this;
        }
        String joint = !target.contains("?") ? "?" : target.endsWith("?") || target.endsWith("&") ? "" : "&";
        return new HttpUrl(scheme, userInfo, host, port, target + joint + query);
    }

    /** As {@link #withQuery}, without the pairs that the URL already has, as a link to a next page does. */
    public HttpUrl withMissingQuery(String query) {
        String[] parts = target.split("\\?", 2);
        Set<String> present = Stream.of((parts.length > 1 ? parts[1] : "").split("&", -1))
                .map(HttpUrl::decodePair)
                .collect(Collectors.toSet());
        return withQuery(Stream.of(query.split("&", -1))
                .filter(pair -> !present.contains(decodePair(pair)))
                .collect(Collectors.joining("&")));
    }

    private static String decodePair(String pair) {
        return URLDecoder.decode(pair, StandardCharsets.ISO_8859_1);
    }

    /** Where a redirect's {@code Location} leads from here. */
    HttpUrl resolve(String location) {
        if (SCHEME.matcher(location).lookingAt()) {
            return parse(location);
        } else if (location.startsWith("//")) {
            return parse(scheme + ":" + location);
        } else if (location.startsWith("?")) {
            return parse(origin() + path() + location);
        }
        String folder = location.startsWith("/") ? "" : path().substring(0, path().lastIndexOf('/') + 1);
        HttpUrl joined = parse(origin() + folder + location);
        return parse(origin()
                + URI.create("http://host" + joined.target)
                        .normalize()
                        .toString()
                        .substring("http://host".length()));
    }

    boolean hasOriginOf(HttpUrl other) {
        return scheme.equals(other.scheme) && host.equals(other.host) && portInUse() == other.portInUse();
    }

    int portInUse() {
        return port >= 0 ? port : scheme.equals("https") ? 443 : 80;
    }

    String origin() {
        return scheme + "://" + (host.contains(":") ? "[" + host + "]" : host) + (port < 0 ? "" : ":" + port);
    }

    @Override
    public String toString() {
        return origin() + Text.abridge(UrlSecrets.maskTokens(path()), 200);
    }

    String path() {
        return target.split("\\?", 2)[0];
    }

    private static String hostName(String written) {
        try {
            String name = IDN.toASCII(written).toLowerCase(Locale.ROOT);
            if (HOST_NAME.matcher(name).matches()) {
                return name;
            }
        } catch (IllegalArgumentException notAName) {
            throw badHost();
        }
        throw badHost();
    }

    private static ActionException badHost() {
        return ActionException.permanent("a URL needs a valid host and port, as in https://example.com:8443/path");
    }
}
