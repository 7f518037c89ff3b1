/** Running workflows, steering their executions, and reading their history. Internal. */
@NullMarked
package dev.mantle.application.execution;

import org.jspecify.annotations.NullMarked;
