package dev.mantle.cli.config;

/** When the monthly token limit is reset: on the 1st, or on {@code reset_day}. */
public enum TokenLimitResetMode {
    CALENDAR,
    ROLLING
}
