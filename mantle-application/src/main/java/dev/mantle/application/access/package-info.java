/** API keys, and the console's tokens. Internal. */
@NullMarked
package dev.mantle.application.access;

import org.jspecify.annotations.NullMarked;
