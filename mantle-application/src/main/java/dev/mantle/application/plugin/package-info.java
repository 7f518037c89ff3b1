/** Finds plugins, keeps their state and manages them. Internal. */
@NullMarked
package dev.mantle.application.plugin;

import org.jspecify.annotations.NullMarked;
