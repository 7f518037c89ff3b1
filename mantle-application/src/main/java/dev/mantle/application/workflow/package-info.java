/** Validating, applying and inspecting workflows. Internal. */
@NullMarked
package dev.mantle.application.workflow;

import org.jspecify.annotations.NullMarked;
