/** The trigger service. Its subpackages hold the event sources and the delivery of events. Internal. */
@NullMarked
package dev.mantle.application.trigger;

import org.jspecify.annotations.NullMarked;
