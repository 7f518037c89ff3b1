/** How a node tells the others that it is alive. Internal. */
@NullMarked
package dev.mantle.application.cluster;

import org.jspecify.annotations.NullMarked;
