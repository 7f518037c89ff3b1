/** Validates values against JSON Schemas, and converts a schema for a provider's strict mode. Internal. */
@NullMarked
package dev.mantle.connectors.ai.schema;

import org.jspecify.annotations.NullMarked;
