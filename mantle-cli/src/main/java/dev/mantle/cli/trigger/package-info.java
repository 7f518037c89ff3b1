/** The commands that show and manage triggers. */
@NullMarked
package dev.mantle.cli.trigger;

import org.jspecify.annotations.NullMarked;
