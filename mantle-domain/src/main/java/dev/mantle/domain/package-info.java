/** The exceptions that Mantle throws, and the annotation that marks internal members of public packages. */
@NullMarked
package dev.mantle.domain;

import org.jspecify.annotations.NullMarked;
