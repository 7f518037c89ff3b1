/** The one path that every event takes, and the polling and receiving that feed it. Internal. */
@NullMarked
package dev.mantle.application.trigger.delivery;

import org.jspecify.annotations.NullMarked;
