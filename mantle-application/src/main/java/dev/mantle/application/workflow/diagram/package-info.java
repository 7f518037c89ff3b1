/** Draws the steps of a workflow. Internal. */
@NullMarked
package dev.mantle.application.workflow.diagram;

import org.jspecify.annotations.NullMarked;
