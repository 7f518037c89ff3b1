package dev.mantle.application.workflow.compiler;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.workflow.input.InputConverter;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.definition.InputDeclaration;
import dev.mantle.domain.expression.TemplatedValue;

/** Reads the {@code with} of a step that calls a template, and checks it against the template's parameters. */
final class TemplateArgumentsReader {
    private final CompilationUnit template;
    private final ValueReader values;
    private final String title;

    TemplateArgumentsReader(CompilationUnit template, ValueReader callerValues) {
        this.template = template;
        this.values = callerValues;
        this.title = "template " + DocumentField.quote(template.chain.get(template.chain.size() - 1));
    }

    TemplatedValue.MapOf read(DocumentField with) {
        TemplatedValue.MapOf given = ValueReader.mapOf(with, this::argument);
        for (InputDeclaration parameter : template.parameters.values()) {
            TemplatedValue value = given.entries().get(parameter.name());
            if (parameter.required() && (value == null || value.equals(new TemplatedValue.Constant(null)))) {
                with.missing(parameter.name())
                        .error(title + " needs the parameter " + DocumentField.quote(parameter.name()));
            }
        }
        return given;
    }

    private TemplatedValue argument(DocumentField field) {
        InputDeclaration parameter = template.parameters.get(field.key());
        if (parameter == null) {
            field.error(title + " has no parameter " + DocumentField.quote(field.key())
                    + field.didYouMean(field.key(), template.parameters.keySet()));
            return values.value(field, EvaluationPhase.BODY);
        }
        TemplatedValue value = parameter.type() == InputDeclaration.Type.STRING
                ? values.text(field, EvaluationPhase.BODY)
                : values.value(field, EvaluationPhase.BODY);
        if (value instanceof TemplatedValue.Constant constant && constant.value() != null) {
            try {
                new InputConverter(template.compilation.json).conform(parameter, constant.value());
            } catch (InvalidInputException e) {
                field.error("parameter " + DocumentField.quote(field.key()) + " of " + title + " " + e.getMessage());
            }
        }
        return value;
    }
}
