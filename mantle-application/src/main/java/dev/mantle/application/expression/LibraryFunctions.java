package dev.mantle.application.expression;

import com.google.common.base.Suppliers;
import dev.cel.common.CelOptions;
import dev.cel.extensions.CelEncoderRuntimeLibrary;
import dev.cel.extensions.CelListsRuntimeLibrary;
import dev.cel.extensions.CelMathRuntimeLibrary;
import dev.cel.extensions.CelStringRuntimeLibrary;
import dev.cel.runtime.CelFunctionBinding;
import dev.cel.runtime.RuntimeEquality;
import dev.cel.runtime.RuntimeHelpers;
import dev.cel.runtime.standard.AddOperator;
import dev.cel.runtime.standard.BoolFunction;
import dev.cel.runtime.standard.BytesFunction;
import dev.cel.runtime.standard.CelStandardFunction;
import dev.cel.runtime.standard.ContainsFunction;
import dev.cel.runtime.standard.DivideOperator;
import dev.cel.runtime.standard.DoubleFunction;
import dev.cel.runtime.standard.DurationFunction;
import dev.cel.runtime.standard.DynFunction;
import dev.cel.runtime.standard.EndsWithFunction;
import dev.cel.runtime.standard.GetDateFunction;
import dev.cel.runtime.standard.GetDayOfMonthFunction;
import dev.cel.runtime.standard.GetDayOfWeekFunction;
import dev.cel.runtime.standard.GetDayOfYearFunction;
import dev.cel.runtime.standard.GetFullYearFunction;
import dev.cel.runtime.standard.GetHoursFunction;
import dev.cel.runtime.standard.GetMillisecondsFunction;
import dev.cel.runtime.standard.GetMinutesFunction;
import dev.cel.runtime.standard.GetMonthFunction;
import dev.cel.runtime.standard.GetSecondsFunction;
import dev.cel.runtime.standard.GreaterEqualsOperator;
import dev.cel.runtime.standard.GreaterOperator;
import dev.cel.runtime.standard.IntFunction;
import dev.cel.runtime.standard.LessEqualsOperator;
import dev.cel.runtime.standard.LessOperator;
import dev.cel.runtime.standard.ModuloOperator;
import dev.cel.runtime.standard.MultiplyOperator;
import dev.cel.runtime.standard.NegateOperator;
import dev.cel.runtime.standard.SizeFunction;
import dev.cel.runtime.standard.StartsWithFunction;
import dev.cel.runtime.standard.StringFunction;
import dev.cel.runtime.standard.SubtractOperator;
import dev.cel.runtime.standard.TimestampFunction;
import dev.cel.runtime.standard.UintFunction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** cel-java's standard functions and extensions, each loaded when an expression first names it. */
final class LibraryFunctions {
    private final Map<String, Supplier<CelStandardFunction>> standard = Map.ofEntries(
            Map.entry("_+_", AddOperator::create),
            Map.entry("_-_", SubtractOperator::create),
            Map.entry("_*_", MultiplyOperator::create),
            Map.entry("_/_", DivideOperator::create),
            Map.entry("_%_", ModuloOperator::create),
            Map.entry("-_", NegateOperator::create),
            Map.entry("_<_", LessOperator::create),
            Map.entry("_<=_", LessEqualsOperator::create),
            Map.entry("_>_", GreaterOperator::create),
            Map.entry("_>=_", GreaterEqualsOperator::create),
            Map.entry("bool", BoolFunction::create),
            Map.entry("bytes", BytesFunction::create),
            Map.entry("double", DoubleFunction::create),
            Map.entry("duration", DurationFunction::create),
            Map.entry("dyn", DynFunction::create),
            Map.entry("int", IntFunction::create),
            Map.entry("string", StringFunction::create),
            Map.entry("timestamp", TimestampFunction::create),
            Map.entry("uint", UintFunction::create),
            Map.entry("size", SizeFunction::create),
            Map.entry("contains", ContainsFunction::create),
            Map.entry("startsWith", StartsWithFunction::create),
            Map.entry("endsWith", EndsWithFunction::create),
            Map.entry("getDate", GetDateFunction::create),
            Map.entry("getDayOfMonth", GetDayOfMonthFunction::create),
            Map.entry("getDayOfWeek", GetDayOfWeekFunction::create),
            Map.entry("getDayOfYear", GetDayOfYearFunction::create),
            Map.entry("getFullYear", GetFullYearFunction::create),
            Map.entry("getHours", GetHoursFunction::create),
            Map.entry("getMilliseconds", GetMillisecondsFunction::create),
            Map.entry("getMinutes", GetMinutesFunction::create),
            Map.entry("getMonth", GetMonthFunction::create),
            Map.entry("getSeconds", GetSecondsFunction::create));

    private final CelOptions options =
            CelOptions.current().enableHeterogeneousNumericComparisons(true).build();
    private final RuntimeEquality equality = RuntimeEquality.create(RuntimeHelpers.create(), options);
    private final Supplier<Map<String, List<CelFunctionBinding>>> extensions = Suppliers.memoize(this::loadExtensions);

    List<FunctionOverload> overloadsOf(String name) {
        Supplier<CelStandardFunction> function = standard.get(name);
        Collection<CelFunctionBinding> bindings = function == null
                ? extensions.get().getOrDefault(name, List.of())
                : function.get().newFunctionBindings(options, equality);
        // A binding without types is cel-java's own dispatcher over the others.
        return bindings.stream()
                .filter(binding -> !binding.getArgTypes().isEmpty())
                .map(binding -> new FunctionOverload(
                        name, binding.getArgTypes(), new LibraryCall(name, binding.getDefinition())))
                .toList();
    }

    Set<String> names() {
        Set<String> names = new HashSet<>(standard.keySet());
        names.addAll(extensions.get().keySet());
        return names;
    }

    private Map<String, List<CelFunctionBinding>> loadExtensions() {
        Map<String, List<CelFunctionBinding>> all = new HashMap<>();
        BiConsumer<String, Set<CelFunctionBinding>> add = (name, bindings) ->
                all.computeIfAbsent(name, first -> new ArrayList<>()).addAll(bindings);
        for (var function : CelStringRuntimeLibrary.Function.values()) {
            add.accept(function.getFunction(), function.getFunctionBindings());
        }
        for (var function : CelMathRuntimeLibrary.Function.values()) {
            add.accept(function.getFunction(), function.getFunctionBindings());
        }
        for (var function : CelEncoderRuntimeLibrary.Function.values()) {
            add.accept(function.getFunction(), function.getFunctionBindings());
        }
        for (var function : CelListsRuntimeLibrary.Function.values()) {
            String name = function == CelListsRuntimeLibrary.Function.SORT_BY
                    ? "@sortByAssociatedKeys"
                    : function.getFunction();
            add.accept(name, CelListsRuntimeLibrary.lists(function).newFunctionBindings(equality));
        }
        return all;
    }
}
