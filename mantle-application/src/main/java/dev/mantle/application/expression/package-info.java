/**
 * Expressions in CEL. The parser, the macros and the standard functions are cel-java's.
 * The parsed tree is walked here, because cel-java's runtime goes through the whole of each list that it touches,
 * counts only iterations as cost, and cannot say which keys a map has. Internal.
 */
@NullMarked
package dev.mantle.application.expression;

import org.jspecify.annotations.NullMarked;
