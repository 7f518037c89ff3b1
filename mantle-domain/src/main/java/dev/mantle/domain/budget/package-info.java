/** Token usage of models, and its limits. Internal. */
@NullMarked
package dev.mantle.domain.budget;

import org.jspecify.annotations.NullMarked;
