/** Reads YAML and JSON files into trees that remember positions and spellings. Internal. */
@NullMarked
package dev.mantle.application.format.yaml;

import org.jspecify.annotations.NullMarked;
