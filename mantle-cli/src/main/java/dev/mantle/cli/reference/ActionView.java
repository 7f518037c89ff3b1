package dev.mantle.cli.reference;

import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.cli.terminal.TextTable;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.value.Durations;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An action's declaration, as text and as JSON. */
final class ActionView {
    private ActionView() {}

    static List<StyledLine> lines(ActionDeclaration action, Json json) {
        List<StyledLine> lines = new ArrayList<>(List.of(
                StyledLine.of(action.name() + ": " + action.description()),
                StyledLine.EMPTY,
                StyledLine.of("Params:")));
        TextTable params = new TextTable();
        action.params().values().forEach(param -> params.row("  " + param.name(), param.type(), describe(param, json)));
        lines.addAll(params.lines());
        if (action.takesAnyParams()) {
            lines.add(StyledLine.of("  Any."));
        }
        for (ActionDeclaration.Alternatives choice : action.alternatives()) {
            lines.add(StyledLine.of("  Give " + (choice.required() ? "exactly" : "at most") + " one of "
                    + String.join(", ", choice.names()) + "."));
        }
        if (!action.outputs().isEmpty()) {
            TextTable outputs = new TextTable();
            action.outputs().forEach((name, meaning) -> outputs.row("  " + name, meaning));
            lines.addAll(List.of(StyledLine.EMPTY, StyledLine.of("Output:")));
            lines.addAll(outputs.lines());
        }
        action.defaultTimeout()
                .ifPresent(timeout -> lines.addAll(List.of(
                        StyledLine.EMPTY, StyledLine.of("Default timeout: " + TerminalFormats.duration(timeout)))));
        return lines;
    }

    static Map<String, @Nullable Object> of(ActionDeclaration action) {
        Map<String, @Nullable Object> view = new LinkedHashMap<>();
        view.put("name", action.name());
        view.put("description", action.description());
        view.put(
                "params",
                action.params().values().stream().map(ActionView::param).toList());
        view.put("any_params", action.takesAnyParams());
        view.put(
                "alternatives",
                action.alternatives().stream()
                        .map(choice -> Values.ordered("params", choice.names(), "required", choice.required()))
                        .toList());
        view.put("outputs", action.outputs());
        view.put(
                "default_timeout",
                action.defaultTimeout().map(Durations::format).orElse(null));
        return view;
    }

    private static Map<String, @Nullable Object> param(Param param) {
        Map<String, @Nullable Object> view = new LinkedHashMap<>();
        view.put("name", param.name());
        view.put("type", param.type().toString());
        view.put("required", param.isRequired());
        view.put("default", param.defaultValue().orElse(null));
        view.put("choices", param.choices());
        view.put("description", param.description());
        return view;
    }

    private static String describe(Param param, Json json) {
        return (param.isRequired() ? "Required. " : "")
                + param.description()
                + (param.choices().isEmpty() ? "" : " One of " + String.join(", ", param.choices()) + ".")
                + param.defaultValue()
                        .map(value -> " Default: " + Values.text(value, json) + ".")
                        .orElse("");
    }
}
