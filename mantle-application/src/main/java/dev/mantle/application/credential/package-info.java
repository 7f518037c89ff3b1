/** Storing, finding and masking credentials. Internal. */
@NullMarked
package dev.mantle.application.credential;

import org.jspecify.annotations.NullMarked;
