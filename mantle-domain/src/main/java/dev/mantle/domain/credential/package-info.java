/** What can be told of a stored credential. */
@NullMarked
package dev.mantle.domain.credential;

import org.jspecify.annotations.NullMarked;
