package dev.mantle.postgres.store;

import java.lang.reflect.Field;
import org.jooq.DSLContext;
import org.jooq.Log;
import org.jooq.Query;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;
import org.jooq.tools.JooqLogger;

/** Renders the queries whose shape depends on their filters. jOOQ is slow to load, so running a workflow needs none. */
final class JooqRenderer {
    private final DSLContext dsl = DSL.using(SQLDialect.POSTGRES);

    JooqRenderer() {
        renderFirstQuietly();
    }

    NamedSql.Bound render(Query query) {
        return new NamedSql.Bound(dsl.render(query), dsl.extractBindValues(query));
    }

    /**
     * The first rendering in a JVM logs a logo and a tip. The documented switches are system properties, which belong to
     * the application, so jOOQ's log threshold is raised for that moment and then restored.
     */
    private void renderFirstQuietly() {
        synchronized (JooqRenderer.class) {
            Log.Level before;
            try {
                Field threshold = JooqLogger.class.getDeclaredField("globalThreshold");
                threshold.setAccessible(true);
                before = (Log.Level) threshold.get(null);
            } catch (ReflectiveOperationException | RuntimeException e) {
                // A logo does less harm than losing a threshold that the application has set.
                return;
            }
            JooqLogger.globalThreshold(Log.Level.WARN);
            try {
                render(DSL.selectOne());
            } finally {
                JooqLogger.globalThreshold(before);
            }
        }
    }
}
