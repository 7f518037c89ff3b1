/**
 * Delivers events: the polling and the requests that produce them, and the pipeline that records them and starts
 * executions. Internal.
 */
@NullMarked
package dev.mantle.application.trigger.delivery;

import org.jspecify.annotations.NullMarked;
