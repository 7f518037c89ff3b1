package dev.mantle.application.expression;

import java.util.List;

/** One overload of a function. A method's receiver is its first argument. */
record FunctionOverload(String name, List<Class<?>> types, Body body) {
    @FunctionalInterface
    interface Body {
        Object apply(Object[] args, EvaluationContext evaluation);
    }

    @FunctionalInterface
    interface Unary<A> {
        Object apply(A a, EvaluationContext evaluation);
    }

    @FunctionalInterface
    interface Binary<A, B> {
        Object apply(A a, B b, EvaluationContext evaluation);
    }

    static <A> FunctionOverload of(String name, Class<A> a, Unary<A> body) {
        return new FunctionOverload(name, List.of(a), (args, evaluation) -> body.apply(a.cast(args[0]), evaluation));
    }

    static <A, B> FunctionOverload of(String name, Class<A> a, Class<B> b, Binary<A, B> body) {
        return new FunctionOverload(
                name, List.of(a, b), (args, evaluation) -> body.apply(a.cast(args[0]), b.cast(args[1]), evaluation));
    }

    boolean accepts(Object[] args) {
        for (int i = 0; i < args.length; i++) {
            if (!types.get(i).isInstance(args[i])) {
                return false;
            }
        }
        return true;
    }
}
