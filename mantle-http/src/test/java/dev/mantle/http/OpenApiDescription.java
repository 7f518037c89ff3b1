package dev.mantle.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.mantle.domain.value.Values;
import dev.mantle.http.testing.Server;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Sends requests, and holds each answer to what the API's description says of it. */
final class OpenApiDescription {
    private final Server server;
    private final String key;
    private final Map<String, Object> document;
    private final Set<String> succeeded = new HashSet<>();

    OpenApiDescription(Server server, String key) {
        this.server = server;
        this.key = key;
        this.document = server.send("GET /api/v1/openapi.json", key, "").json();
    }

    /** Each operation, as {@code GET /path}, with its role. */
    Map<String, String> operations() {
        Map<String, String> operations = new TreeMap<>();
        at(document, "paths")
                .forEach((path, methods) -> Values.asMap(methods)
                        .forEach((method, operation) -> operations.put(
                                method.toUpperCase(Locale.ROOT) + " " + path,
                                String.valueOf(Values.asMap(operation).get("x-role")))));
        return operations;
    }

    Set<String> succeeded() {
        return succeeded;
    }

    Server.Answer send(int status, String request, String body, String... headers) {
        Server.Answer answer = server.send(request, key, body, headers);
        assertThat(answer.status()).as("%s gave %s", request, answer.body()).isEqualTo(status);
        String operation = operations().keySet().stream()
                .filter(found -> request.matches(found.replaceAll("\\{\\w+}", "[^/?]+") + "(\\?.*)?"))
                .findFirst()
                .orElseThrow();
        String[] parts = operation.split(" ", 2);
        Map<String, Object> response = at(
                document,
                "paths",
                parts[1],
                parts[0].toLowerCase(Locale.ROOT),
                "responses",
                status < 400 ? "" + status : "default");
        String type = answer.headers().firstValue("Content-Type").orElseThrow().split(";", 2)[0];
        Map<String, Object> schema = new HashMap<>(at(
                response.get("$ref") instanceof String ref
                        ? at(document, ref.substring(2).split("/", -1))
                        : response,
                "content",
                type,
                "schema"));
        schema.put("components", document.get("components"));
        String instance = type.equals("application/json") ? answer.body() : Server.JSON.write(answer.body());
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(Server.JSON.write(schema))
                        .validate(instance, InputFormat.JSON))
                .as(request)
                .isEmpty();
        if (status < 400) {
            succeeded.add(operation);
        }
        return answer;
    }

    private static Map<String, Object> at(Map<String, Object> map, String... keys) {
        Map<String, Object> found = map;
        for (String key : keys) {
            assertThat(found).containsKey(key);
            found = Values.asMap(found.get(key));
        }
        return found;
    }
}
