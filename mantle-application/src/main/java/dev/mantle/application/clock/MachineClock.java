package dev.mantle.application.clock;

import jakarta.inject.Qualifier;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Asks for this machine's {@code Clock}, for times that are exchanged with other services, such as a signature's. A
 * {@code Clock} without this annotation is the {@link DatabaseClock}. A clock given to the builder stands for both.
 */
@Qualifier
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD, ElementType.METHOD})
public @interface MachineClock {}
