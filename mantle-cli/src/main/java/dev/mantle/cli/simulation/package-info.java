/** Dry runs, interactive runs and single steps, none of which is stored. Internal. */
@NullMarked
package dev.mantle.cli.simulation;

import org.jspecify.annotations.NullMarked;
