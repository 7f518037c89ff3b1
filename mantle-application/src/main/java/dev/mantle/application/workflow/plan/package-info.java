/** Finds what differs between two versions of a workflow. Internal. */
@NullMarked
package dev.mantle.application.workflow.plan;

import org.jspecify.annotations.NullMarked;
