package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/**
 * Holds what a run left behind to the engine's promises. A check that finds nothing is then shown forged evidence, in a
 * transaction that is rolled back, and counts only if it finds that.
 */
record Checker(Postgres database) {
    boolean check(Evidence evidence) throws IOException, SQLException {
        try (Connection connection = database.connect()) {
            evidence.copyTo(connection);
            Postgres.text(connection, Stage.resource("evidence.sql"));
            System.out.println(Postgres.text(connection, "table summary"));
            connection.setAutoCommit(false);
            boolean held = true;
            String claim = "";
            for (Check check : Check.parse(Stage.resource("checks.sql"))) {
                if (!check.claim().equals(claim)) {
                    claim = check.claim();
                    System.out.println(claim);
                }
                Optional<String> finding = judge(connection, check);
                System.out.println(finding.map(found -> "  FAILED  " + found).orElse("  ok      no " + check.fault()));
                held &= finding.isEmpty();
            }
            return held;
        }
    }

    private static Optional<String> judge(Connection connection, Check check) throws SQLException {
        String found = find(connection, check);
        if (!found.isEmpty()) {
            return Optional.of(check.fault() + ": " + found);
        }
        Postgres.text(connection, check.forgery());
        boolean blind = find(connection, check).isEmpty();
        connection.rollback();
        return blind ? Optional.of("the check for " + check.fault() + " overlooked a forged one") : Optional.empty();
    }

    private static String find(Connection connection, Check check) throws SQLException {
        return Postgres.text(
                connection,
                "select count(*) || ', such as ' || min(found::text) from (" + check.query()
                        + ") found having count(*) > 0");
    }
}
