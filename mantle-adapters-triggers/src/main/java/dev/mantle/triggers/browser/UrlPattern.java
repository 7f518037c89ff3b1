package dev.mantle.triggers.browser;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A pattern of URLs in which {@code *} stands for anything within the scheme, the host, or what follows the host. */
record UrlPattern(String scheme, String host, @Nullable String port, String rest) {
    private static final Pattern FORM = Pattern.compile(
            "(?i)(?:(https?|\\*)://)?([a-z0-9*.-]{1,255}|\\[[0-9a-f:]+])(?::([0-9*]{1,6}))?(/\\S{0,2000})?");

    static UrlPattern parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw new InvalidInputException(
                    "url_pattern must be an http or https address in which * stands for anything, such as https://*.example.com/orders/*");
        }
        return new UrlPattern(
                requireNonNullElse(form.group(1), "*").toLowerCase(Locale.ROOT),
                form.group(2).toLowerCase(Locale.ROOT),
                form.group(3),
                requireNonNullElse(form.group(4), "/*"));
    }

    boolean matches(String url) {
        return com.google.re2j.Pattern.matches(urlRegex(), url);
    }

    /** In the syntax that RE2 and JavaScript share. A pattern without a query or a fragment allows any. */
    String urlRegex() {
        return "^" + origin() + wildcardsToRegex(rest, ".*") + "([?#].*)?$";
    }

    String originRegex() {
        return "^" + origin() + "$";
    }

    /**
     * The match patterns that the extension needs permission for. They allow {@code *} only as a host's whole first
     * label.
     */
    List<String> sites() {
        int dot = host.indexOf('.', host.lastIndexOf('*'));
        String site = !host.contains("*") ? host : dot < 0 ? "*" : "*" + host.substring(dot);
        return (scheme.equals("*") ? Stream.of("http", "https") : Stream.of(scheme))
                .map(each -> each + "://" + site + "/*")
                .toList();
    }

    private String origin() {
        boolean usual = "80".equals(port) || "443".equals(port) || "*".equals(port);
        String ports = port == null ? "(:[0-9]+)?" : "(:" + wildcardsToRegex(port, "[0-9]*") + ")" + (usual ? "?" : "");
        return (scheme.equals("*") ? "https?" : scheme) + "://" + wildcardsToRegex(host, "[a-z0-9._-]*") + ports;
    }

    private static String wildcardsToRegex(String text, String anything) {
        return Stream.of(text.split("\\*+", -1))
                .map(part -> part.replaceAll("[\\\\^$.|?+()\\[\\]{}]", "\\\\$0"))
                .collect(Collectors.joining(anything));
    }
}
