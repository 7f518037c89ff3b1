/** Turns a workflow's text, with the templates and files that it names, into a checked workflow. Internal. */
@NullMarked
package dev.mantle.application.workflow.compiler;

import org.jspecify.annotations.NullMarked;
