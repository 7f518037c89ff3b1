/** The rules for registering triggers and for rate limiting their events. Internal. */
@NullMarked
package dev.mantle.domain.trigger.rules;

import org.jspecify.annotations.NullMarked;
