/** The port between a web server and the event sources that take requests. Internal. */
@NullMarked
package dev.mantle.domain.trigger.inbound;

import org.jspecify.annotations.NullMarked;
