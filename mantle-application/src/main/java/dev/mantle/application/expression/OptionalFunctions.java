package dev.mantle.application.expression;

import dev.cel.common.values.CelByteString;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** CEL's optional extension, whose functions cel-java hands only to its own runtime. */
final class OptionalFunctions {
    private OptionalFunctions() {}

    static List<FunctionOverload> overloads() {
        return List.of(
                new FunctionOverload("optional.none", List.of(), (args, run) -> Optional.empty()),
                FunctionOverload.of("optional.of", Object.class, (value, run) -> Optional.of(value)),
                FunctionOverload.of(
                        "optional.ofNonZeroValue",
                        Object.class,
                        (value, run) -> isZero(value) ? Optional.empty() : Optional.of(value)),
                FunctionOverload.of("optional.unwrap", List.class, OptionalFunctions::unwrap),
                FunctionOverload.of("hasValue", Optional.class, (optional, run) -> optional.isPresent()),
                FunctionOverload.of("value", Optional.class, OptionalFunctions::valueOf),
                FunctionOverload.of(
                        "first", List.class, (list, run) -> Optional.ofNullable(MemberAccess.find(list, 0L, run))),
                FunctionOverload.of(
                        "last",
                        List.class,
                        (list, run) -> Optional.ofNullable(MemberAccess.find(list, list.size() - 1L, run))));
    }

    private static Object valueOf(Optional<?> optional, EvaluationContext evaluation) {
        return optional.orElseThrow(() -> new EvaluationError("value() found none; use orValue() to give a fallback"));
    }

    private static Object unwrap(List<?> optionals, EvaluationContext evaluation) {
        evaluation.charge(optionals.size());
        return optionals.stream()
                .flatMap(item -> CollectionLiterals.asOptional(CelValues.of(item)).stream())
                .toList();
    }

    private static boolean isZero(Object value) {
        return switch (ValueType.of(value)) {
            case NULL -> true;
            case INT, UINT, DOUBLE -> ((Number) value).doubleValue() == 0;
            case BYTES -> ((CelByteString) value).isEmpty();
            case LIST -> ((List<?>) value).isEmpty();
            case MAP -> ((Map<?, ?>) value).isEmpty();
            default -> List.of(false, "", Duration.ZERO, Instant.EPOCH).contains(value);
        };
    }
}
