/** The engine's clock, which follows the database's. Internal. */
@NullMarked
package dev.mantle.application.clock;

import org.jspecify.annotations.NullMarked;
