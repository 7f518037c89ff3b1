/** Decodes text in the charsets of the web and of mail. Internal. */
@NullMarked
package dev.mantle.domain.charset;

import org.jspecify.annotations.NullMarked;
