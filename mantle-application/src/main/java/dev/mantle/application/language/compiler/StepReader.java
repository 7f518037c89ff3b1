package dev.mantle.application.language.compiler;

import dev.mantle.application.language.yaml.Field;
import dev.mantle.application.language.yaml.Fields;
import dev.mantle.application.language.yaml.Position;
import dev.mantle.application.language.yaml.Synonyms;
import dev.mantle.application.language.yaml.YamlNode;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.definition.StepGraph;
import dev.mantle.domain.definition.Strategy;
import dev.mantle.domain.expression.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Reads steps and lists of steps. */
final class StepReader {
    private final Unit unit;

    StepReader(Unit unit) {
        this.unit = unit;
    }

    static List<Field> atLeastOne(Field list) {
        List<Field> items = list.items();
        if (items.isEmpty() && (!list.isPresent() || list.node() instanceof YamlNode.Sequence)) {
            list.error("at least one step is required");
        }
        return items;
    }

    Body.Sequence sequence(List<Field> items) {
        return sequence(items, UnaryOperator.identity());
    }

    /** Reads steps whose fields are first changed by a template's caller. */
    Body.Sequence sequence(List<Field> items, UnaryOperator<Fields> override) {
        return new Body.Sequence(steps(items, JumpReader.inSequence(items, unit), override));
    }

    Body.Graph graph(List<Field> items, Strategy strategy, int maxConcurrent) {
        StepGraph graph = new StepGraph(steps(items, JumpReader.inGraph(), UnaryOperator.identity()));
        return new Body.Graph(graph, strategy, maxConcurrent);
    }

    private List<Step> steps(List<Field> items, JumpReader jumps, UnaryOperator<Fields> override) {
        List<Step> steps = new ArrayList<>();
        for (Field item : items) {
            if (item.node() instanceof YamlNode.Mapping) {
                steps.add(step(override.apply(item.fields(Keys.STEP, key -> hint(key, item))), jumps));
            } else {
                item.error("a step must be a map with a name and one of " + String.join(", ", Keys.BODIES));
            }
        }
        return List.copyOf(steps);
    }

    /** A param that is indented too little becomes a key of its step. */
    private String hint(String key, Field step) {
        boolean isParam = Optional.ofNullable(step.entries().get("action"))
                .flatMap(action -> unit.compilation.catalog.find(String.valueOf(action.spelledValue())))
                .filter(action -> action.params().containsKey(key))
                .isPresent();
        return isParam ? "; it goes under params" : Synonyms.didYouMean(key, Keys.STEP);
    }

    private Step step(Fields written, JumpReader jumps) {
        List<Use> uses = new ArrayList<>();
        ValueReader values = new ValueReader(unit, uses);
        String name = name(written.get("name"));
        StepDigest digest = new StepDigest(written);
        String kind = kind(written);
        Fields fields = written;
        Body body;
        if (kind.equals("template")) {
            TemplateService.Expansion expansion = unit.compilation.templates.expand(written, unit, values, digest);
            body = expansion.body();
            fields = expansion.remaining();
        } else {
            body = body(kind, fields, values, digest);
        }
        refuseMisplaced(kind, fields);
        for (String key : List.of("if", "for_each", "while")) {
            if (fields.written().containsKey(key) && !fields.has(key)) {
                fields.get(key).warning(key + " is empty, so the step runs as if it had none");
            }
        }
        Fields hooks = fields.get("hooks").fields(Keys.STEP_HOOKS);
        Body.Sequence pre = sequence(hooks.get("pre").items());
        Body.Sequence post = sequence(hooks.get("post").items());
        Step step = new Step(
                name,
                fields.get("description").text().orElse(""),
                body,
                values.expression(fields.get("if"), Moment.CONDITION),
                dependencies(fields.get("depends_on"), values),
                fields.get("timeout").duration().orElse(null),
                fields.get("continue_on_error").bool().orElse(false),
                pre,
                post,
                new LoopReader(values, unit.compilation).read(fields),
                jumps.read(fields, values),
                digest.add(pre).add(post).finish());
        unit.written.put(step, new Unit.Written(written.owner(), uses));
        return step;
    }

    private String name(Field field) {
        String name = Keys.name(field.required());
        Position first = name.isEmpty() ? null : unit.namesRead.putIfAbsent(name, field.position());
        if (first != null) {
            field.error("duplicate step name " + Field.quote(name) + "; it is already on line " + first.line());
        }
        return name;
    }

    /** The key of its body, or nothing. */
    private static String kind(Fields fields) {
        List<String> bodies = Keys.BODIES.stream().filter(fields::has).toList();
        if (bodies.isEmpty()) {
            fields.owner().error("a step needs one of " + String.join(", ", Keys.BODIES));
            return "";
        } else if (bodies.size() > 1) {
            fields.get(bodies.get(1)).error("a step has one body, but this has " + String.join(" and ", bodies));
        }
        return bodies.get(0);
    }

    private Body body(String kind, Fields fields, ValueReader values, StepDigest digest) {
        return switch (kind) {
            case "steps" -> sequence(atLeastOne(fields.get(kind)));
            case "parallel" ->
                fields.has("for_each")
                        ? graph(atLeastOne(fields.get(kind)), Strategy.ALL_SUCCEED, Body.Graph.UNLIMITED)
                        : graph(
                                atLeastOne(fields.get(kind)),
                                LoopReader.strategy(fields),
                                LoopReader.maxConcurrent(fields).orElse(Body.Graph.UNLIMITED));
            default -> new CallReader(unit.compilation, values, digest, Moment.BODY).read(fields);
        };
    }

    private static void refuseMisplaced(String kind, Fields fields) {
        if (kind.equals("steps") || kind.equals("parallel")) {
            fields.refuse(Keys.OF_ACTIONS, "applies only to a step with an action");
        } else if (kind.equals("template")) {
            fields.refuse(Keys.OF_ACTIONS, "applies only to a step with an action, or with a template of one step");
        }
        if (!fields.has("template")) {
            fields.refuse(List.of("with"), "applies only to a step with a template; an action takes params");
        }
        if (!fields.has("for_each") && !fields.has("while")) {
            fields.refuse(Keys.OF_LOOPS, "applies only to a step with for_each or while");
        }
        if (!fields.has("for_each") && !fields.has("parallel")) {
            fields.refuse(Keys.OF_CONCURRENCY, "applies only to a step with for_each or parallel");
        }
    }

    private static List<String> dependencies(Field field, ValueReader values) {
        List<String> names = new ArrayList<>();
        for (Field item :
                field.isPresent() && field.node() instanceof YamlNode.Scalar ? List.of(field) : field.items()) {
            item.required().text().ifPresent(name -> {
                names.add(name);
                values.note(new Reference(Reference.STEPS, List.of(name)), item, Moment.DEPENDENCY);
            });
        }
        return List.copyOf(names);
    }
}
