/** Showing and steering triggers and their history. Internal. */
@NullMarked
package dev.mantle.application.trigger;

import org.jspecify.annotations.NullMarked;
