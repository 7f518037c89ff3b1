package dev.mantle.http.console.view;

/**
 * A piece of code in one colour.
 *
 * @param kind its class in the style sheet; empty for plain text
 */
public record HighlightToken(String kind, String text) {}
