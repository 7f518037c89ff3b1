/** The registry of a node's event sources. Internal. */
@NullMarked
package dev.mantle.application.trigger.source;

import org.jspecify.annotations.NullMarked;
