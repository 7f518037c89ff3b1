package dev.mantle.application.expression;

import com.google.common.base.Suppliers;
import dev.mantle.domain.value.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Resolves a function's name to its overloads: Mantle's own first, then cel-java's. */
final class FunctionRegistry {
    /** The functions that have overloads both in Mantle and in cel-java. */
    private static final Set<String> EXTENDED = Set.of(
            "_+_",
            "_-_",
            "_*_",
            "_/_",
            "_%_",
            "size",
            "string",
            "split",
            "math.ceil",
            "math.floor",
            "math.round",
            "math.trunc",
            "base64.encode");

    private final Map<String, List<FunctionOverload>> own = new HashMap<>();
    private final Map<String, List<FunctionOverload>> found = new ConcurrentHashMap<>();
    private final Supplier<LibraryFunctions> library = Suppliers.memoize(() -> new LibraryFunctions());

    FunctionRegistry(Json json) {
        for (List<FunctionOverload> group : List.of(
                CelOperators.overloads(),
                TextFunctions.overloads(),
                new DataFunctions(json).overloads(),
                OptionalFunctions.overloads(),
                TimeFunctions.overloads())) {
            group.forEach(overload -> own.computeIfAbsent(overload.name(), name -> new ArrayList<>())
                    .add(overload));
        }
    }

    ExpressionNode call(String name, List<ExpressionNode> args) {
        if (name.equals("obj")) {
            return CollectionLiterals.obj(args);
        } else if (name.equals("duration") && args.size() == 1) {
            return strictCall(name, List.of(TimeFunctions.withDaysAsHours(args.get(0))));
        }
        return ShortCircuitFunctions.plan(name, args).orElseGet(() -> strictCall(name, args));
    }

    private ExpressionNode strictCall(String name, List<ExpressionNode> args) {
        if (CelSyntaxParser.MACROS.contains(name)) {
            throw new EvaluationError(name + "() is written like " + usageOf(name));
        }
        List<FunctionOverload> fitting = found.computeIfAbsent(name, this::overloadsOf).stream()
                .filter(overload -> overload.types().size() == args.size())
                .toList();
        if (fitting.isEmpty()) {
            throw new EvaluationError(
                    OverloadedCall.displayName(name) + " is called with the wrong number of arguments");
        }
        return name.equals("matches")
                ? new OverloadedCall(name, List.of(new RegexMatcher().overload()), args)
                : new OverloadedCall(name, fitting, args);
    }

    private static String usageOf(String macro) {
        return switch (macro) {
            case "has" -> "has(a.b)";
            case "cel.bind" -> "cel.bind(name, value, …)";
            case "transformList", "transformMap", "transformMapEntry" -> "items." + macro + "(key, value, …)";
            default -> "items." + macro + "(x, …)";
        };
    }

    private List<FunctionOverload> overloadsOf(String name) {
        List<FunctionOverload> overloads = new ArrayList<>(own.getOrDefault(name, List.of()));
        if (overloads.isEmpty() || EXTENDED.contains(name)) {
            overloads.addAll(library.get().overloadsOf(name));
        }
        if (overloads.isEmpty()) {
            throw new EvaluationError(
                    "unknown function \"" + name + "\"" + SyntaxHints.forUnknownFunction(name, names()));
        }
        return overloads;
    }

    private List<String> names() {
        return Stream.of(
                        own.keySet(),
                        library.get().names(),
                        ShortCircuitFunctions.NAMES,
                        CelSyntaxParser.MACROS,
                        List.of("obj"))
                .flatMap(Collection::stream)
                .filter(name -> Character.isLetter(name.charAt(0)) && !name.contains("@"))
                .sorted()
                .toList();
    }
}
