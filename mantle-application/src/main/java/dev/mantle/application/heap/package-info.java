/** Shares a node's heap between its executions. Internal. */
@NullMarked
package dev.mantle.application.heap;

import org.jspecify.annotations.NullMarked;
