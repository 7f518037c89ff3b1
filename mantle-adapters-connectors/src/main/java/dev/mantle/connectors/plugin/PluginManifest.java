package dev.mantle.connectors.plugin;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.format.yaml.DocumentFields;
import dev.mantle.application.format.yaml.DocumentLoader;
import dev.mantle.application.format.yaml.ProblemCollector;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.workflow.InvalidFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The contents of an executable plugin's {@code <name>.plugin.yaml}. */
record PluginManifest(String version, String description, List<ActionDeclaration> actions) {
    static final PluginManifest NONE = new PluginManifest("", "", List.of());

    /** Throws {@link InvalidFileException} with all that is wrong in it. */
    static PluginManifest read(String plugin, Path file) {
        ProblemCollector problems = new ProblemCollector();
        DocumentFields top = DocumentLoader.data(file, problems).fields(List.of("version", "description", "actions"));
        List<ActionDeclaration> actions = new ArrayList<>();
        top.get("actions").entries().forEach((verb, field) -> {
            try {
                actions.add(action(verb.startsWith(plugin + "/") ? verb : plugin + "/" + verb, field));
            } catch (InvalidInputException e) {
                field.error(e.getMessage());
            }
        });
        PluginManifest manifest =
                new PluginManifest(text(top, "version"), text(top, "description"), List.copyOf(actions));
        problems.throwIfErrors();
        return manifest;
    }

    private static ActionDeclaration action(String name, DocumentField field) {
        DocumentFields keys = field.fields(List.of("description", "params", "outputs", "timeout"));
        ActionDeclaration.Builder action = ActionDeclaration.named(name, text(keys, "description"));
        if (!keys.has("params")) {
            action.anyParams();
        }
        keys.get("params").entries().forEach((param, details) -> action.param(param(param, details)));
        keys.get("outputs")
                .entries()
                .forEach((output, meaning) ->
                        action.output(output, meaning.text().orElse("")));
        keys.get("timeout").duration().ifPresent(action::defaultTimeout);
        return action.build();
    }

    private static Param param(String name, DocumentField field) {
        DocumentFields keys = field.fields(List.of("type", "required", "default", "description"));
        ParamType type = keys.get("type").choice(ParamType.class).orElse(ParamType.ANY);
        String description = text(keys, "description");
        Param param = keys.get("required").bool().orElse(false)
                ? Param.required(name, type, description)
                : Param.optional(name, type, description);
        Object fallback = keys.get("default").node().value();
        return fallback == null ? param : param.withDefault(fallback);
    }

    private static String text(DocumentFields fields, String key) {
        return fields.get(key).text().orElse("").strip();
    }
}
