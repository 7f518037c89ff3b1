/** What an application or a plugin implements to add an action. */
@NullMarked
package dev.mantle.domain.action;

import org.jspecify.annotations.NullMarked;
