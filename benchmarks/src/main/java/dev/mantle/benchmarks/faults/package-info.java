/** The fault run: real servers at work while processes, connections and the database fail, and its checker. */
@NullMarked
package dev.mantle.benchmarks.faults;

import org.jspecify.annotations.NullMarked;
