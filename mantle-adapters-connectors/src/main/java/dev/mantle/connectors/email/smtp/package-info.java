/** Builds a message and sends it over SMTP. Internal. */
@NullMarked
package dev.mantle.connectors.email.smtp;

import org.jspecify.annotations.NullMarked;
