package dev.mantle.application.workflow.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.trigger.source.EventSourceRegistry;
import dev.mantle.application.workflow.schema.LanguageSchema;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.definition.ActionCatalog;
import dev.mantle.domain.definition.WorkflowHook;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LanguageKeysTest {
    @Test
    void theEditorSchemaHasExactlyTheKeysThatAreRead() {
        Json json = new JacksonJson();
        ActionCatalog none = new ActionCatalog() {
            @Override
            public Optional<ActionDeclaration> find(String name) {
                return Optional.empty();
            }

            @Override
            public List<ActionDeclaration> all() {
                return List.of();
            }
        };
        Object schema =
                json.read(new LanguageSchema(() -> none, () -> new EventSourceRegistry(Set.of()), json).write());

        assertThat(keys(schema, "properties")).hasSameElementsAs(LanguageKeys.WORKFLOW);
        assertThat(keys(schema, "properties.hooks.properties"))
                .hasSameElementsAs(DocumentField.words(WorkflowHook.class));
        assertThat(keys(schema, "definitions.input.properties")).hasSameElementsAs(LanguageKeys.INPUT);
        assertThat(keys(schema, "definitions.step.properties")).hasSameElementsAs(LanguageKeys.STEP);
        assertThat(keys(schema, "definitions.step.properties.retry.properties")).hasSameElementsAs(LanguageKeys.RETRY);
    }

    private static Set<String> keys(Object schema, String path) {
        Object part = schema;
        for (String key : path.split("\\.", -1)) {
            part = Values.asMap(part).get(key);
        }
        return Values.asMap(part).keySet();
    }
}
