/** The server's side of the {@code browser_event} trigger. Internal. */
@NullMarked
package dev.mantle.triggers.browser;

import org.jspecify.annotations.NullMarked;
