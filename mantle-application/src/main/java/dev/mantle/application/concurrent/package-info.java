/** The engine's threads and timers, and helpers for futures. Internal. */
@NullMarked
package dev.mantle.application.concurrent;

import org.jspecify.annotations.NullMarked;
