/** Reads journals of any size. Internal. */
@NullMarked
package dev.mantle.application.journal;

import org.jspecify.annotations.NullMarked;
