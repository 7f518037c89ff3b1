/** Stores that keep everything in memory, for dry runs and tests. Internal.  */
@NullMarked
package dev.mantle.application.inmemory;

import org.jspecify.annotations.NullMarked;
