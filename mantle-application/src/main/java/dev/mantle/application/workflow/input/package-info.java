/** Converts and checks the inputs of workflows and the parameters of templates. Internal. */
@NullMarked
package dev.mantle.application.workflow.input;

import org.jspecify.annotations.NullMarked;
