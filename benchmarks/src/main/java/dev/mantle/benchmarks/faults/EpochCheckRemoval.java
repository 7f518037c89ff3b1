package dev.mantle.benchmarks.faults;

import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Rewrites statements on their way to the database so that they no longer ask who owns an execution. The engine has no
 * switch for this. The owner's id goes together with the epoch, since it alone would still keep out another process.
 */
final class EpochCheckRemoval implements UnaryOperator<String> {
    private static final Pattern EPOCH = Pattern.compile("\\b\\w+\\.epoch = \\w+\\.epoch\\b");
    private static final Pattern OWNER = Pattern.compile("\\b\\w+\\.owner (?:=|is not distinct from) (\\$\\d+::uuid)");

    private volatile boolean applied;

    @Override
    public String apply(String sql) {
        if (!sql.contains("unfinished_executions") || !EPOCH.matcher(sql).find()) {
            return sql;
        }
        if (sql.contains("journal_rows")) {
            applied = true;
        }
        return OWNER.matcher(EPOCH.matcher(sql).replaceAll("true")).replaceAll("$1 is not null");
    }

    void requireApplied() {
        if (!applied) {
            throw new IllegalStateException("no statement that writes the journal had a check like " + EPOCH
                    + "; bring " + getClass().getSimpleName() + " up to date with the engine's SQL");
        }
    }
}
