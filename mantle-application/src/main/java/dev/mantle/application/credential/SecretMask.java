package dev.mantle.application.credential;

import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Hides the secrets of one credential, as they are and in the encodings in which they are sent. */
public final class SecretMask {
    public static final SecretMask NONE = new SecretMask(List.of());
    public static final String MASK = "***";

    /** Masking anything shorter would garble ordinary text. */
    private static final int SHORTEST_SECRET = 8;

    private static final Pattern SECRET_FIELD = Pattern.compile("(?i)(key|token|password|secret)$");

    private final List<String> secrets;
    private final boolean hasNumeric;

    private SecretMask(List<String> secrets) {
        this.secrets = secrets;
        this.hasNumeric = secrets.stream().anyMatch(secret -> secret.matches("[-+.0-9eE]+"));
    }

    public static SecretMask of(ActionCall call, Json json) {
        return call.credential().map(credential -> of(credential, json)).orElse(NONE);
    }

    public static SecretMask of(Credential credential, Json json) {
        Set<String> forms = new HashSet<>();
        credential.fields().forEach((field, value) -> {
            if (SECRET_FIELD.matcher(field).find()) {
                addForms(value, json, forms);
                addForms(value.strip(), json, forms);
            }
            UrlPasswords.in(value).forEach(password -> addForms(password, json, forms));
        });
        credential
                .field("password")
                .map(password -> base64(credential.field("username").orElse("") + ":" + password))
                .filter(basic -> basic.length() >= SHORTEST_SECRET)
                .ifPresent(forms::add);
        return new SecretMask(forms.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList());
    }

    public String text(String text) {
        String masked = text;
        for (String secret : secrets) {
            masked = masked.replace(secret, MASK);
        }
        return secrets.isEmpty() ? masked : maskAbridged(masked);
    }

    /** A message that quotes only the start of a reply may have cut a secret in two. */
    private String maskAbridged(String text) {
        StringBuilder masked = new StringBuilder();
        int copied = 0;
        for (int cut = text.indexOf('…'); cut >= 0; cut = text.indexOf('…', cut + 1)) {
            int length = startOfSecretBefore(text, cut, cut - copied);
            if (length > 0) {
                masked.append(text, copied, cut - length).append(MASK);
                copied = cut;
            }
        }
        return copied == 0 ? text : masked.append(text, copied, text.length()).toString();
    }

    private int startOfSecretBefore(String text, int end, int most) {
        int longest = 0;
        for (String secret : secrets) {
            for (int length = Math.min(most, secret.length());
                    length >= SHORTEST_SECRET && length > longest;
                    length--) {
                if (text.regionMatches(end - length, secret, 0, length)) {
                    longest = length;
                }
            }
        }
        return longest;
    }

    public StreamMask stream() {
        return new StreamMask(secrets);
    }

    /** Makes JSON that went through {@link #stream()} readable again: a number with a secret in it becomes a string. */
    public String mendJson(String masked) {
        return hasNumeric ? MaskedNumbers.quote(masked) : masked;
    }

    public Map<String, @Nullable Object> map(Map<String, @Nullable Object> map) {
        if (secrets.isEmpty()) {
            return map;
        }
        Map<String, @Nullable Object> masked = new LinkedHashMap<>();
        map.forEach((key, value) -> masked.put(text(key), value(value)));
        return Collections.unmodifiableMap(masked);
    }

    private @Nullable Object value(@Nullable Object value) {
        if (value instanceof Map) {
            return map(Values.asMap(value));
        } else if (value instanceof List<?> list) {
            return list.stream().map(this::value).toList();
        } else if (value instanceof Number number && hasNumeric) {
            String digits = number instanceof Double real && Double.isFinite(real)
                    ? BigDecimal.valueOf(real).toPlainString()
                    : number.toString();
            return secrets.stream().anyMatch(digits::contains) ? text(digits) : number;
        }
        return value instanceof String text ? text(text) : value;
    }

    private static void addForms(String secret, Json json, Set<String> forms) {
        if (secret.length() < SHORTEST_SECRET) {
            return;
        }
        String quoted = json.write(secret);
        String encoded = URLEncoder.encode(secret, StandardCharsets.UTF_8);
        forms.addAll(List.of(secret, base64(secret)));
        forms.addAll(SecretEncodings.inJson(quoted.substring(1, quoted.length() - 1)));
        forms.addAll(SecretEncodings.inUrl(encoded));
        // Live output is shown line by line.
        secret.lines().filter(line -> line.length() >= SHORTEST_SECRET).forEach(forms::add);
    }

    private static String base64(String text) {
        return Base64.getEncoder().withoutPadding().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }
}
