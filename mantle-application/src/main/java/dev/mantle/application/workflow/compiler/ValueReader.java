package dev.mantle.application.workflow.compiler;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.format.yaml.YamlNode;
import dev.mantle.domain.expression.Evaluable;
import dev.mantle.domain.expression.Expression;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.expression.ExpressionScope;
import dev.mantle.domain.expression.TemplatedValue;
import dev.mantle.domain.expression.VariableReference;
import dev.mantle.domain.value.Values;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads expressions and values with placeholders, and notes what they read. */
final class ValueReader {
    private final CompilationUnit unit;
    private final List<VariableUse> uses;
    private final Map<String, TemplatedValue> parsed = new HashMap<>();

    ValueReader(CompilationUnit unit, List<VariableUse> uses) {
        this.unit = unit;
        this.uses = uses;
    }

    /** A bare expression, or null if the field is empty. */
    @Nullable
    Expression expression(DocumentField field, EvaluationPhase phase) {
        if (!field.isPresent()) {
            return null;
        }
        Optional<String> source =
                field.text().map(text -> field.node().value() instanceof Boolean truth ? truth.toString() : text);
        try {
            return source.isEmpty()
                    ? new InvalidExpression("", "not an expression")
                    : noted(unit.compilation.expressions.parse(source.get(), unit.stepNames), field, phase);
        } catch (ExpressionException e) {
            return refused(field, source.orElse(""), e);
        }
    }

    /** Any value. It is a constant if it holds no placeholder. */
    TemplatedValue value(DocumentField field, EvaluationPhase phase) {
        return value(field, phase, member -> value(member, phase));
    }

    /** A value for a receiver that wants text, so that a scalar keeps its spelling. */
    TemplatedValue text(DocumentField field, EvaluationPhase phase) {
        return field.node() instanceof YamlNode.Scalar scalar && field.isPresent()
                ? parse(scalar.spelling(), field, phase)
                : value(field, phase);
    }

    /** A list or map whose members end up as text. One that would then read differently keeps its spelling. */
    TemplatedValue texts(DocumentField field, EvaluationPhase phase) {
        return value(field, phase, member -> {
            boolean survives = !(member.node() instanceof YamlNode.Scalar scalar)
                    || Values.text(scalar.value(), unit.compilation.json).equals(scalar.spelling());
            return survives ? value(member, phase) : text(member, phase);
        });
    }

    TemplatedValue.MapOf map(DocumentField field, EvaluationPhase phase) {
        return mapOf(field, member -> value(member, phase));
    }

    static TemplatedValue.MapOf mapOf(DocumentField field, Function<DocumentField, TemplatedValue> read) {
        Map<String, TemplatedValue> entries = new LinkedHashMap<>();
        field.entries().forEach((key, member) -> entries.put(key, read.apply(member)));
        return new TemplatedValue.MapOf(Collections.unmodifiableMap(entries));
    }

    /** Reads a field in the scope of the file that it is written in, which is a caller's if it overrides a template. */
    TemplatedValue whereWritten(DocumentField field, Function<ValueReader, TemplatedValue> read) {
        OverriddenParam handover = unit.handover;
        return handover == null || field.position().file().equals(unit.file)
                ? read.apply(this)
                : handover.carry(handover.callerValues.whereWritten(field, read));
    }

    void note(VariableReference reference, DocumentField field, EvaluationPhase phase) {
        uses.add(new VariableUse(reference, phase, field));
    }

    private TemplatedValue value(
            DocumentField field, EvaluationPhase phase, Function<DocumentField, TemplatedValue> readMember) {
        if (field.node() instanceof YamlNode.Mapping) {
            TemplatedValue.MapOf map = mapOf(field, readMember);
            return folded(map, map.entries().values());
        } else if (field.node() instanceof YamlNode.Sequence) {
            List<TemplatedValue> items = field.items().stream().map(readMember).toList();
            return folded(new TemplatedValue.ListOf(items), items);
        }
        Object value = field.node().value();
        return value instanceof String text ? parse(text, field, phase) : new TemplatedValue.Constant(value);
    }

    private static TemplatedValue folded(TemplatedValue whole, Collection<TemplatedValue> parts) {
        return parts.stream().allMatch(TemplatedValue.Constant.class::isInstance)
                ? new TemplatedValue.Constant(whole.evaluate(new ExpressionScope(Map.of(), Instant.EPOCH)))
                : whole;
    }

    TemplatedValue parse(String text, DocumentField field, EvaluationPhase phase) {
        if (!text.contains("{{")) {
            return new TemplatedValue.Constant(text);
        }
        try {
            return noted(
                    parsed.computeIfAbsent(text, key -> unit.compilation.expressions.parseText(key, unit.stepNames)),
                    field,
                    phase);
        } catch (ExpressionException e) {
            return refused(field, text, e);
        }
    }

    private <T extends Evaluable> T noted(T evaluable, DocumentField field, EvaluationPhase phase) {
        unit.compilation.release.noteExpression(evaluable);
        evaluable.references().forEach(reference -> note(reference, field, phase));
        return evaluable;
    }

    private static InvalidExpression refused(DocumentField field, String source, ExpressionException e) {
        field.error(e.getMessage());
        return new InvalidExpression(source, e.getMessage());
    }
}
