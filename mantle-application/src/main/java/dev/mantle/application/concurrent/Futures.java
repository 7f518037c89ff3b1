package dev.mantle.application.concurrent;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Loops and exception handling for code that is written with futures. */
public final class Futures {
    private Futures() {}

    public static CompletableFuture<Void> done() {
        return CompletableFuture.allOf();
    }

    /** Repeats a piece of work until it gives a value. The stack does not grow with the number of rounds. */
    public static <T> CompletableFuture<T> repeatUntilPresent(Supplier<CompletableFuture<Optional<T>>> round) {
        CompletableFuture<T> result = new CompletableFuture<>();
        continueRounds(round, result);
        return result;
    }

    /** A {@code while} loop. */
    public static CompletableFuture<?> repeatWhile(BooleanSupplier condition, Supplier<CompletableFuture<?>> body) {
        return repeatUntilPresent(() -> condition.getAsBoolean()
                ? body.get().thenApply(unused -> Optional.<Boolean>empty())
                : completedFuture(Optional.of(true)));
    }

    /** Starts the work. If that throws, the result fails instead. */
    public static <T> CompletableFuture<T> start(Supplier<CompletableFuture<T>> work) {
        try {
            return work.get();
        } catch (RuntimeException | Error e) {
            return failedFuture(e);
        }
    }

    /** A {@code try} with a {@code catch}, whether the work throws at once or fails later. */
    public static <T, E extends Throwable> CompletableFuture<T> catching(
            Supplier<CompletableFuture<T>> work, Class<E> type, Function<E, CompletableFuture<T>> handler) {
        return start(work).exceptionallyCompose(failure -> {
            Throwable cause = causeOf(failure);
            return type.isInstance(cause) ? handler.apply(type.cast(cause)) : failedFuture(failure);
        });
    }

    /** Hands the result to one consumer. A failure of the future, or of that consumer, goes to the other. */
    public static <T> void listen(CompletableFuture<T> future, Consumer<T> onResult, Consumer<Throwable> onFailure) {
        var unused = future.thenAccept(onResult).exceptionally(failure -> {
            onFailure.accept(causeOf(failure));
            return null;
        });
    }

    /** The exception that was thrown, without the wrapper that a future adds. */
    public static Throwable causeOf(Throwable failure) {
        return failure instanceof CompletionException ? requireNonNullElse(failure.getCause(), failure) : failure;
    }

    private static <T> void continueRounds(
            Supplier<CompletableFuture<Optional<T>>> round, CompletableFuture<T> result) {
        CompletableFuture<Optional<T>> latest = start(round);
        while (latest.isDone()
                && !latest.isCompletedExceptionally()
                && latest.join().isEmpty()) {
            latest = start(round);
        }
        listen(
                latest,
                value -> value.ifPresentOrElse(result::complete, () -> continueRounds(round, result)),
                result::completeExceptionally);
    }
}
