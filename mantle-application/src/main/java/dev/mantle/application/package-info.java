/** The entry point for an application that embeds Mantle. */
@NullMarked
package dev.mantle.application;

import org.jspecify.annotations.NullMarked;
