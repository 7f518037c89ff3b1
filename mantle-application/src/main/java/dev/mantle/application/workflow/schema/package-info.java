/** The JSON Schema of the language, for editors. Internal. */
@NullMarked
package dev.mantle.application.workflow.schema;

import org.jspecify.annotations.NullMarked;
