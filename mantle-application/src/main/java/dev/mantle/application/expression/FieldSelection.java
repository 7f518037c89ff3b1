package dev.mantle.application.expression;

import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.mantle.domain.expression.VariableReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Any of the ways to write "this key of that value": {@code a.b}, {@code a[b]}, {@code a.?b}, {@code a[?b]} and {@code has(a.b)}. */
record FieldSelection(CelExpr operand, CelExpr key, Mode mode) {
    enum Mode {
        REQUIRED,
        OPTIONAL,
        TEST
    }

    static Optional<FieldSelection> of(CelExpr expr) {
        if (expr.getKind() == CelExpr.ExprKind.Kind.SELECT) {
            CelExpr.CelSelect select = expr.select();
            CelExpr key = CelExpr.ofConstant(0, CelConstant.ofValue(select.field()));
            return Optional.of(
                    new FieldSelection(select.operand(), key, select.testOnly() ? Mode.TEST : Mode.REQUIRED));
        }
        List<CelExpr> args = expr.callOrDefault().args();
        return switch (expr.callOrDefault().function()) {
            case "_[_]" -> Optional.of(new FieldSelection(args.get(0), args.get(1), Mode.REQUIRED));
            case "_[?_]", "_?._" -> Optional.of(new FieldSelection(args.get(0), args.get(1), Mode.OPTIONAL));
            default -> Optional.empty();
        };
    }

    /** The variable and the keys, if the expression is nothing but a variable and constant keys. */
    static Optional<VariableReference> referenceOf(CelExpr expr) {
        List<String> keys = new ArrayList<>();
        CelExpr at = expr;
        for (FieldSelection step = of(at).orElse(null);
                step != null && step.hasNamedKey();
                step = of(at).orElse(null)) {
            keys.add(0, step.key.constant().stringValue());
            at = step.operand;
        }
        return at.getKind() == CelExpr.ExprKind.Kind.IDENT
                ? Optional.of(new VariableReference(at.ident().name(), List.copyOf(keys)))
                : Optional.empty();
    }

    /** What a message calls the value of an expression. */
    static String describe(CelExpr expr) {
        FieldSelection selection = of(expr).orElse(null);
        if (selection != null) {
            return describe(selection.operand)
                    + (selection.hasNamedKey()
                            ? "." + selection.key.constant().stringValue()
                            : "[" + describe(selection.key) + "]");
        }
        return switch (expr.getKind()) {
            case IDENT -> expr.ident().name();
            case CONSTANT ->
                expr.constant().getKind() == CelConstant.Kind.INT64_VALUE
                        ? Long.toString(expr.constant().int64Value())
                        : "(…)";
            case CALL ->
                Character.isLetter(expr.call().function().charAt(0))
                        ? expr.call().function() + "(…)"
                        : "(…)";
            case MAP -> "{…}";
            default -> "[…]";
        };
    }

    boolean hasNamedKey() {
        return key.constantOrDefault().getKind() == CelConstant.Kind.STRING_VALUE;
    }
}
