/** The geometry of the step graph and of the chart. Internal. */
@NullMarked
package dev.mantle.http.console.svg;

import org.jspecify.annotations.NullMarked;
