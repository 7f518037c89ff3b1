package dev.mantle.benchmarks.faults;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One check from {@code checks.sql}.
 *
 * @param claim the promise that it is a part of
 * @param fault what it looks for, in the plural
 * @param query gives a row for each such fault
 * @param forgery changes the evidence so that it holds one
 */
record SqlCheck(String claim, String fault, String query, String forgery) {
    private static final Pattern FORMAT =
            Pattern.compile("(?ms)(?:^-- claim: ([^\n]+)\\s+)?^-- no: ([^\n]+)$(.+?);\\s+^-- forgery:$(.+?);$");

    static List<SqlCheck> parse(String file) {
        List<SqlCheck> checks = new ArrayList<>();
        String claim = "";
        for (Matcher next = FORMAT.matcher(file); next.find(); ) {
            claim = requireNonNullElse(next.group(1), claim);
            checks.add(new SqlCheck(claim, next.group(2), next.group(3), next.group(4)));
        }
        if (checks.size()
                != file.lines().filter(line -> line.startsWith("-- no:")).count()) {
            throw new IllegalArgumentException("each check needs a query and a forgery");
        }
        return checks;
    }
}
