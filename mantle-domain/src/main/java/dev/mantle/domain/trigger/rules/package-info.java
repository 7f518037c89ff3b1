/** The rules by which triggers are registered and their events are let through. Internal. */
@NullMarked
package dev.mantle.domain.trigger.rules;

import org.jspecify.annotations.NullMarked;
