/** Values as JSON text. Internal. */
@NullMarked
package dev.mantle.application.format.json;

import org.jspecify.annotations.NullMarked;
