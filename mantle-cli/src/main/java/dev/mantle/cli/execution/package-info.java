/** The commands that start, control and show executions. Internal. */
@NullMarked
package dev.mantle.cli.execution;

import org.jspecify.annotations.NullMarked;
