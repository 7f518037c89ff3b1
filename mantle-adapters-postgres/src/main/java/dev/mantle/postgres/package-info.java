/** Keeps an engine's data in PostgreSQL. Start with {@link dev.mantle.postgres.PostgresModule}. */
@NullMarked
package dev.mantle.postgres;

import org.jspecify.annotations.NullMarked;
