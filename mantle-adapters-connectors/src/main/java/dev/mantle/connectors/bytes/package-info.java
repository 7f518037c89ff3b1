/** What the actions that can send bytes share. Internal. */
@NullMarked
package dev.mantle.connectors.bytes;

import org.jspecify.annotations.NullMarked;
