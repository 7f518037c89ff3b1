package dev.mantle.triggers.webhook;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.trigger.inbound.BodyText;
import dev.mantle.domain.trigger.inbound.InboundRequest;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a request's body by its type. */
final class WebhookBodyParser {
    private final Json json;

    WebhookBodyParser(Json json) {
        this.json = json;
    }

    /**
     * The event's {@code payload}, and {@code payload_base64} for a body that is not text.
     *
     * @throws InvalidInputException if the body is not what its type says
     */
    Map<String, @Nullable Object> of(InboundRequest request) {
        String contentType = request.header("content-type").orElse("");
        String type = contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        boolean isJson = type.endsWith("/json") || type.endsWith("+json");
        if (request.header("content-encoding")
                .filter(encoding -> !encoding.equalsIgnoreCase("identity"))
                .isPresent()) {
            throw new InvalidInputException("the body is compressed; send it without a Content-Encoding");
        } else if (type.equals("multipart/form-data") && request.body().length > 0) {
            return payload(MultipartFormParser.read(request.body(), contentType));
        }
        String text = BodyText.decode(request.body(), contentType).orElse(null);
        if (text == null && isJson) {
            throw new InvalidInputException("the body is not valid " + BodyText.charsetOf(contentType)
                    + "; send UTF-8, or name its charset in the Content-Type");
        } else if (text == null) {
            return Values.ordered(
                    "payload", null, "payload_base64", Base64.getEncoder().encodeToString(request.body()));
        } else if (text.isEmpty() || (isJson && text.isBlank())) {
            return payload(Map.of());
        } else if (type.equals("application/x-www-form-urlencoded")) {
            return payload(form(text, BodyText.charsetOf(contentType)));
        }
        return payload(isJson ? json.read(text) : text);
    }

    private @Nullable Object form(String text, Charset charset) {
        // curl -d labels any data as a form, even JSON.
        if (text.stripLeading().startsWith("{") || text.stripLeading().startsWith("[")) {
            try {
                return json.read(text);
            } catch (InvalidInputException notJson) {
                return fields(text, charset);
            }
        }
        return fields(text, charset);
    }

    private static Map<String, Object> fields(String text, Charset charset) {
        FormFields form = new FormFields();
        try {
            Pattern.compile("&")
                    .splitAsStream(text.strip())
                    .filter(pair -> !pair.isEmpty())
                    .forEach(pair -> {
                        String[] parts = pair.split("=", 2);
                        form.add(
                                URLDecoder.decode(parts[0], charset),
                                parts.length == 1 ? "" : URLDecoder.decode(parts[1], charset));
                    });
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException("the body is not a valid form: a % must be followed by two hex digits");
        }
        return form.toMap();
    }

    private static Map<String, @Nullable Object> payload(@Nullable Object value) {
        return Values.ordered("payload", value);
    }
}
