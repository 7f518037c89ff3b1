/** What a resumed execution takes over from the one that failed or was cancelled. Internal. */
@NullMarked
package dev.mantle.domain.resume;

import org.jspecify.annotations.NullMarked;
