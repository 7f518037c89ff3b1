/** The metadata of stored credentials. */
@NullMarked
package dev.mantle.domain.credential;

import org.jspecify.annotations.NullMarked;
