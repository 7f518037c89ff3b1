/** Connects and logs in to a mail server. Internal. */
@NullMarked
package dev.mantle.connectors.email.account;

import org.jspecify.annotations.NullMarked;
