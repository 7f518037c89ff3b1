package dev.mantle.application.language.compiler;

import static java.util.Objects.requireNonNull;

import dev.mantle.application.language.yaml.Field;
import dev.mantle.application.language.yaml.Fields;
import dev.mantle.application.language.yaml.Synonyms;
import dev.mantle.application.language.yaml.YamlNode;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.Input;
import dev.mantle.domain.definition.SourceCatalog;
import dev.mantle.domain.definition.TriggerRule;
import dev.mantle.domain.expression.Reference;
import dev.mantle.domain.trigger.RateLimit;
import dev.mantle.domain.trigger.SourceDeclaration;
import dev.mantle.domain.value.Suggestions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a workflow's {@code triggers}. */
final class TriggerReader {
    private static final List<String> VARIABLES = List.of("event", "trigger", "env");

    private final Unit unit;
    private final List<Use> uses = new ArrayList<>();
    private final ValueReader values;
    private final Set<String> names = new HashSet<>();
    private final Set<String> addresses = new HashSet<>();

    TriggerReader(Unit unit) {
        this.unit = unit;
        this.values = new ValueReader(unit, uses);
    }

    List<TriggerRule> read(Field list) {
        return list.items().stream().map(this::trigger).toList();
    }

    private TriggerRule trigger(Field field) {
        Map<String, Field> written = field.entries();
        String type = written.getOrDefault("type", field.missing("type"))
                .required()
                .text()
                .orElse("")
                .toLowerCase(Locale.ROOT);
        SourceDeclaration source = source(type, written.get("type"));
        boolean checked = source != null && unit.compilation.validates();
        Fields fields = field.fields(
                checked
                        ? Stream.concat(Keys.TRIGGER.stream(), requireNonNull(source).options().keySet().stream())
                                .toList()
                        : written.keySet());
        Map<String, @Nullable Object> options = new TriggerOptions(unit.compilation).read(source, fields);
        uses.clear();
        TriggerRule rule = new TriggerRule(
                type,
                name(fields.get("name")),
                options,
                source == null
                        ? null
                        : source.uniqueOption()
                                .map(option -> address(type, options.get(option), fields.get(option)))
                                .orElse(null),
                values.expression(fields.get("if"), Moment.BODY),
                mapping(fields.get("inputs")),
                values.expression(fields.get("dedup_key"), Moment.BODY),
                rateLimit(fields.get("rate_limit")),
                fields.get("on_limit")
                        .choice(Keys.ON_LIMIT)
                        .map("queue"::equals)
                        .orElse(null));
        if (checked) {
            uses.forEach(use -> checkUse(use, requireNonNull(source)));
            warnOfUnmetInputs(rule, requireNonNull(source), field);
        }
        return rule;
    }

    private @Nullable SourceDeclaration source(String type, @Nullable Field at) {
        SourceCatalog catalog = unit.compilation.sources;
        SourceDeclaration source = catalog.find(type).orElse(null);
        if (source == null && at != null && at.isPresent() && unit.compilation.validates()) {
            List<String> known =
                    catalog.all().stream().map(SourceDeclaration::type).toList();
            at.error("unknown trigger type " + Field.quote(type)
                    + (known.isEmpty()
                            ? "; this engine has no event sources, so add TriggersModule to it"
                            : Synonyms.didYouMean(type, known)
                                    .transform(hint ->
                                            hint.isEmpty() ? "; the types are " + String.join(", ", known) : hint)));
        }
        return source;
    }

    private @Nullable String name(Field field) {
        String name = Keys.name(field);
        if (!name.isEmpty() && !names.add(name)) {
            field.error("another trigger is named " + Field.quote(name));
        }
        return name.isEmpty() ? null : name;
    }

    private @Nullable String address(String type, @Nullable Object value, Field field) {
        if (value != null && !addresses.add(type + " " + value) && unit.compilation.validates()) {
            field.error("another trigger has the " + field.key() + " " + Field.quote(value.toString()));
        }
        return value == null ? null : value.toString();
    }

    private static @Nullable RateLimit rateLimit(Field field) {
        try {
            return field.text().map(RateLimit::parse).orElse(null);
        } catch (InvalidInputException e) {
            field.error(e.getMessage());
            return null;
        }
    }

    private @Nullable Map<String, TriggerRule.Mapping> mapping(Field field) {
        if (field.node() instanceof YamlNode.Scalar) {
            field.choice(List.of("passthrough"));
            return null;
        }
        Map<String, TriggerRule.Mapping> mapping = new LinkedHashMap<>();
        field.entries().forEach((name, entry) -> {
            Input input = unit.inputs.get(name);
            if (input == null && unit.compilation.validates()) {
                entry.warning(
                        "undeclared input " + Field.quote(name) + Suggestions.didYouMean(name, unit.inputs.keySet()));
            }
            boolean isPath = entry.node() instanceof YamlNode.Mapping map
                    && (map.members().containsKey("from") || map.members().containsKey("transform"));
            boolean isText = input != null && input.type() == Input.Type.STRING;
            mapping.put(
                    name,
                    isPath
                            ? from(entry)
                            : new TriggerRule.Computed(
                                    isText ? values.text(entry, Moment.BODY) : values.value(entry, Moment.BODY)));
        });
        return Collections.unmodifiableMap(mapping);
    }

    private TriggerRule.Mapping from(Field entry) {
        Fields fields = entry.fields(List.of("from", "transform"));
        Optional<String> written = fields.get("from").required().text();
        List<String> path = List.of(
                written.orElse("event").strip().replaceAll("\\[(\\d+)]", ".$1").split("\\.", -1));
        List<String> keys = path.subList(1, path.size());
        if (!List.of("event", "trigger").contains(path.get(0)) || keys.contains("")) {
            fields.get("from").error("from must be a dotted path that starts at the event, such as event.payload.id");
        } else {
            values.note(new Reference(path.get(0), keys), fields.get("from"), Moment.BODY);
        }
        return new TriggerRule.From(
                keys,
                fields.get("transform").choice(TriggerRule.Transform.class).orElse(null));
    }

    private static void checkUse(Use use, SourceDeclaration source) {
        Reference reference = use.reference();
        if (!VARIABLES.contains(reference.variable())) {
            use.at()
                    .error("a trigger can read only event and env, but this reads "
                            + Field.quote(reference.variable()));
        } else if (!reference.variable().equals("env")
                && !reference.keys().isEmpty()
                && !source.fields().isEmpty()) {
            List<String> known = Stream.concat(source.fields().keySet().stream(), Stream.of("type"))
                    .toList();
            VariableCheck.warnUnless(
                    known, reference.keys().get(0), "a " + source.type() + " event has no field ", use);
        }
    }

    private void warnOfUnmetInputs(TriggerRule rule, SourceDeclaration source, Field at) {
        Set<String> fields = source.fields().keySet();
        boolean anything = fields.isEmpty() || !Collections.disjoint(fields, TriggerRule.CARRIERS);
        for (Input input : unit.inputs.values()) {
            boolean met = rule.mapping() == null
                    ? anything || fields.contains(input.name()) || input.name().equals("event")
                    : rule.mapping().containsKey(input.name());
            if (input.required() && !met) {
                at.warning("the " + rule.type() + " trigger cannot supply the required input "
                        + Field.quote(input.name()) + "; give it under the trigger's inputs, or give it a default");
            }
        }
    }
}
