/** What an application implements to add a type of trigger, and the values that the trigger service gives. */
@NullMarked
package dev.mantle.domain.trigger;

import org.jspecify.annotations.NullMarked;
