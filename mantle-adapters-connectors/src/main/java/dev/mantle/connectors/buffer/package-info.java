/** Holds what an action receives until there is memory for it. Internal. */
@NullMarked
package dev.mantle.connectors.buffer;

import org.jspecify.annotations.NullMarked;
