/** What the command line gets from the process that it runs in. Internal. */
@NullMarked
package dev.mantle.cli.process;

import org.jspecify.annotations.NullMarked;
