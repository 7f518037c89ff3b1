/** The errors that Mantle reports to its callers, and the mark of what they must not use. */
@NullMarked
package dev.mantle.domain;

import org.jspecify.annotations.NullMarked;
