/** Parses MIME messages. Internal. */
@NullMarked
package dev.mantle.connectors.email.mime;

import org.jspecify.annotations.NullMarked;
