package dev.mantle.connectors.shell;

/** The kinds of place in a command where a value can safely stand. */
enum QuotingContext {
    BARE,
    DOUBLE,
    SINGLE,
    HERE_DOCUMENT,
    COMMENT;

    /** What gives exactly the variable's text here. */
    String expansionOf(String variable) {
        String expansion = "${" + variable + "}";
        return switch (this) {
            case BARE -> "\"" + expansion + "\"";
            case SINGLE -> "'\"" + expansion + "\"'";
            case DOUBLE, HERE_DOCUMENT, COMMENT -> expansion;
        };
    }

    /** The text as someone would type it here. */
    String literal(String text) {
        return switch (this) {
            case BARE -> "'" + SINGLE.literal(text) + "'";
            case SINGLE -> text.replace("'", "'\\''");
            case DOUBLE -> text.replaceAll("[\\\\$`\"]", "\\\\$0");
            case HERE_DOCUMENT, COMMENT -> text.replaceAll("[\\\\$`]", "\\\\$0");
        };
    }
}
