/** Runs a workflow against its journal, taking what is recorded and doing the rest. Internal. */
@NullMarked
package dev.mantle.application.interpreter;

import org.jspecify.annotations.NullMarked;
