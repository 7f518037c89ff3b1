package dev.mantle.benchmarks;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints figures, and remembers whether their targets were met. */
final class BenchmarkReport {
    private boolean metAll = true;

    void heading(String name, BenchmarkDatabase server) {
        Runtime runtime = Runtime.getRuntime();
        line(
                "%n== %s: JDK %s, %d cores, %d MB heap; PostgreSQL %s, fsync %s, synchronous_commit %s",
                name,
                Runtime.version().feature(),
                runtime.availableProcessors(),
                runtime.maxMemory() >> 20,
                server.text("show server_version"),
                server.text("show fsync"),
                server.text("show synchronous_commit"));
    }

    @FormatMethod
    void line(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }

    void target(String what, boolean met) {
        line("%s %s", met ? "met:   " : "MISSED:", what);
        metAll &= met;
    }

    boolean metAll() {
        return metAll;
    }

    /** Ends the benchmark, since a figure for work that was not done means nothing. */
    static void require(String what, Object expected, @Nullable Object found) {
        if (!expected.equals(found)) {
            throw new IllegalStateException(what + " should be " + expected + ", but is " + found);
        }
    }
}
