package dev.mantle.application.language.compiler;

import dev.mantle.application.language.yaml.Field;
import dev.mantle.application.language.yaml.Fields;
import dev.mantle.application.language.yaml.Synonyms;
import dev.mantle.application.language.yaml.YamlNode;
import dev.mantle.domain.definition.Body;
import dev.mantle.domain.definition.ExecutionLimit;
import dev.mantle.domain.definition.Hook;
import dev.mantle.domain.definition.Strategy;
import dev.mantle.domain.definition.Workflow;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the top level of a workflow file. */
final class WorkflowReader {
    private final Field root;
    private final Unit unit;
    private final StepReader steps;
    private final ValueReader values;

    WorkflowReader(Compilation compilation, Field root) {
        this.root = root;
        this.unit = new Unit(compilation, root);
        this.steps = new StepReader(unit);
        this.values = new ValueReader(unit, unit.uses);
    }

    Workflow read() {
        if (root.isPresent() && !(root.node() instanceof YamlNode.Mapping)) {
            throw root.fatal("a workflow must be a map with a name and steps");
        }
        Set<String> keys = root.entries().keySet();
        if (keys.contains("tests") && !keys.contains("steps")) {
            throw root.fatal("this file holds tests, not a workflow; 'mantle test' runs them");
        }
        Fields fields = root.fields(Keys.WORKFLOW, WorkflowReader::hint);
        unit.survey(root, fields.get("steps"));
        String name = Keys.name(fields.get("name").required());
        unit.inputs.putAll(new InputReader(values, unit.compilation.json).read(fields.get("inputs")));
        Body.Block body = fields.get("sequential").bool().orElse(false)
                ? steps.sequence(StepReader.atLeastOne(fields.get("steps")))
                : steps.graph(StepReader.atLeastOne(fields.get("steps")), Strategy.ALL_SUCCEED, Body.Graph.UNLIMITED);
        Workflow workflow = new Workflow(
                name,
                fields.get("description").text().orElse(""),
                Collections.unmodifiableMap(unit.inputs),
                body,
                values.map(fields.get("outputs"), Moment.OUTPUTS),
                hooks(fields.get("hooks")),
                fields.get("timeout").duration().orElse(null),
                new TriggerReader(unit).read(fields.get("triggers")),
                limit(fields),
                fields.get("token_budget")
                        .integer(1, Integer.MAX_VALUE)
                        .map(Long::valueOf)
                        .orElse(null));
        if (unit.compilation.validates()) {
            new UseCheck(unit, body, workflow.hooks()).run();
        }
        return workflow;
    }

    private static String hint(String unknownKey) {
        return switch (unknownKey) {
            case "parameters" -> "; a workflow has inputs, and a template is checked through a workflow that uses it";
            case "env" -> "; env values come from mantle.yaml or from MANTLE_ENV_ variables";
            default -> Synonyms.didYouMean(unknownKey, Keys.WORKFLOW);
        };
    }

    private Map<Hook, Body.Sequence> hooks(Field field) {
        Fields fields = field.fields(Field.words(Hook.class));
        Map<Hook, Body.Sequence> hooks = new EnumMap<>(Hook.class);
        for (Hook hook : Hook.values()) {
            Body.Sequence sequence = steps.sequence(fields.get(hook.key()).items());
            if (!sequence.steps().isEmpty()) {
                hooks.put(hook, sequence);
            }
        }
        return Collections.unmodifiableMap(hooks);
    }

    private static @Nullable ExecutionLimit limit(Fields fields) {
        if (!fields.has("max_parallel_executions")) {
            fields.refuse(List.of("on_limit"), "needs max_parallel_executions");
            return null;
        }
        return new ExecutionLimit(
                fields.get("max_parallel_executions")
                        .integer(1, Integer.MAX_VALUE)
                        .orElse(1),
                fields.get("on_limit").choice(Keys.ON_LIMIT).orElse("queue").equals("reject"));
    }
}
