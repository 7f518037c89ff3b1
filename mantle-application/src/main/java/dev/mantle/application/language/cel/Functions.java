package dev.mantle.application.language.cel;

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

/** Finds the function that a call names: Mantle's own forms first, then cel-java's. */
final class Functions {
    /** The functions to whose forms in cel-java Mantle only adds. */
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

    private final Map<String, List<Overload>> own = new HashMap<>();
    private final Map<String, List<Overload>> found = new ConcurrentHashMap<>();
    private final Supplier<LibraryFunctions> library = Suppliers.memoize(() -> new LibraryFunctions());

    Functions(Json json) {
        for (List<Overload> group : List.of(
                Operators.overloads(),
                TextFunctions.overloads(),
                new DataFunctions(json).overloads(),
                OptionalFunctions.overloads(),
                TimeFunctions.overloads())) {
            group.forEach(overload -> own.computeIfAbsent(overload.name(), name -> new ArrayList<>())
                    .add(overload));
        }
    }

    Node call(String name, List<Node> args) {
        if (name.equals("obj")) {
            return Constructors.obj(args);
        } else if (name.equals("duration") && args.size() == 1) {
            return strictCall(name, List.of(TimeFunctions.withDaysAsHours(args.get(0))));
        }
        return Choices.plan(name, args).orElseGet(() -> strictCall(name, args));
    }

    private Node strictCall(String name, List<Node> args) {
        if (Syntax.MACROS.contains(name)) {
            throw new Failure(
                    name + "() is written like " + (name.equals("has") ? "has(a.b)" : "items." + name + "(x, …)"));
        }
        List<Overload> fitting = found.computeIfAbsent(name, this::overloadsOf).stream()
                .filter(overload -> overload.types().size() == args.size())
                .toList();
        if (fitting.isEmpty()) {
            throw new Failure(Call.shown(name) + " is called with the wrong number of arguments");
        }
        return name.equals("matches")
                ? new Call(name, List.of(new Matching().overload()), args)
                : new Call(name, fitting, args);
    }

    private List<Overload> overloadsOf(String name) {
        List<Overload> overloads = new ArrayList<>(own.getOrDefault(name, List.of()));
        if (overloads.isEmpty() || EXTENDED.contains(name)) {
            overloads.addAll(library.get().overloadsOf(name));
        }
        if (overloads.isEmpty()) {
            throw new Failure("unknown function \"" + name + "\"" + Habits.inFunction(name, names()));
        }
        return overloads;
    }

    private List<String> names() {
        return Stream.of(own.keySet(), library.get().names(), Choices.NAMES, Syntax.MACROS, List.of("obj"))
                .flatMap(Collection::stream)
                .filter(name -> Character.isLetter(name.charAt(0)) && !name.contains("@"))
                .sorted()
                .toList();
    }
}
