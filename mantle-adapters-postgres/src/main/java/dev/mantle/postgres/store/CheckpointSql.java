package dev.mantle.postgres.store;

import java.util.Map;

/**
 * One form of {@code checkpoint.sql}, without the parts that a batch does not need. Each number is a {@linkplain
 * BatchRows#shape shape}, or 0 for a part that is left out.
 */
record CheckpointSql(int stays, int releases, int ends, int entries, boolean acknowledgements) {
    private static final SqlTemplate TEMPLATE = SqlTemplate.load("checkpoint.sql");

    NamedSql render() {
        return TEMPLATE.render(Map.of(
                "stay", stays,
                "release", releases,
                "end", ends,
                "exit", releases != 0 || ends != 0 ? BatchRows.ANY : 0,
                "entry", entries,
                "acknowledge", acknowledgements ? BatchRows.ANY : 0));
    }
}
