package dev.mantle.connectors.ai.chat;

import java.util.Optional;
import java.util.regex.Pattern;

/** How much of a schema a server takes. It starts with all of it, and gives up a part after each refusal. */
final class SchemaSupport {
    private final boolean allRequired;
    private final Pattern schemaError;
    private boolean constraints = true;
    private boolean structure = true;

    /**
     * @param allRequired whether the provider refuses optional fields
     * @param schemaError matches an error that is about the schema
     */
    SchemaSupport(boolean allRequired, Pattern schemaError) {
        this.allRequired = allRequired;
        this.schemaError = schemaError;
    }

    /** Empty if the schema has to go into the prompt, or if there is none. */
    Optional<Object> strictSchemaOf(ChatRequest request) {
        return strict(request, constraints);
    }

    /** Returns whether the request should be sent again, with less of its schema. */
    boolean reduceAfter(ModelApiClient.ApiResponse response, ChatRequest request) {
        Optional<Object> sent = strictSchemaOf(request);
        // Servers have no common wording for a keyword that they do not support.
        if (response.isBadRequest() && !sent.equals(strict(request, false))) {
            constraints = false;
            return true;
        } else if (sent.isPresent() && response.isBadRequestAbout(schemaError)) {
            structure = false;
            return true;
        }
        return false;
    }

    private Optional<Object> strict(ChatRequest request, boolean withConstraints) {
        return Optional.ofNullable(structure ? request.schema() : null)
                .flatMap(schema -> schema.strict(allRequired, withConstraints));
    }
}
