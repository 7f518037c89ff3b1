package dev.mantle.postgres.store;

import dev.mantle.domain.execution.ExecutionId;
import java.util.List;
import java.util.regex.Pattern;

/** Finds executions by the start or the end of their ids. */
final class IdSearch {
    private static final Pattern FRAGMENT = Pattern.compile("[0-9a-f-]{0,36}");
    private static final String LOWEST = "00000000-0000-0000-0000-000000000000";
    private static final String HIGHEST = "ffffffff-ffff-ffff-ffff-ffffffffffff";

    // The index holds the last seven digits backwards, so that an ending of any length is a range in it.
    private static final NamedSql SEARCH = NamedSql.of("""
            (select id from mantle.workflow_executions where :start and id between :low::uuid and :high::uuid
                order by id desc limit :limit)
            union
            (select id from mantle.workflow_executions
                where :end and right(id::text, :length) = :fragment and reverse(right(id::text, 7)) collate "C"
                    between reverse(right(:fragment, 7)) and reverse(right(:fragment, 7)) || 'g'
                order by reverse(right(id::text, 7)) collate "C" limit :limit)
            order by id desc limit :limit""");

    private IdSearch() {}

    static List<ExecutionId> matching(TransactionRunner database, String fragment, int limit) {
        if (!FRAGMENT.matcher(fragment).matches()) {
            return List.of();
        }
        String shape = fragment.replaceAll("[^-]", "0");
        boolean start = LOWEST.startsWith(shape);
        SqlArguments arguments = SqlArguments.of("start", start)
                .and("low", start ? fragment + LOWEST.substring(fragment.length()) : LOWEST)
                .and("high", start ? fragment + HIGHEST.substring(fragment.length()) : LOWEST)
                .and("end", LOWEST.endsWith(shape))
                .and("fragment", fragment)
                .and("length", fragment.length())
                .and("limit", limit);
        return database.query(PlannerSettings.BY_RANGE, SEARCH.with(arguments), row -> row.id("id"));
    }
}
