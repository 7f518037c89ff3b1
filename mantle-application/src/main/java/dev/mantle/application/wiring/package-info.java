/** Lets Mantle's own programs and tests add Guice bindings to an engine. Internal. */
@NullMarked
package dev.mantle.application.wiring;

import org.jspecify.annotations.NullMarked;
