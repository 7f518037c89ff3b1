/** The services that {@code Mantle} gives. Mantle implements them, and may add methods. */
@NullMarked
package dev.mantle.application.service;

import org.jspecify.annotations.NullMarked;
