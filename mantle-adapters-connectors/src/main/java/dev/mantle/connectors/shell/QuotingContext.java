package dev.mantle.connectors.shell;

/** The quoting contexts of a command in which a value is safe. */
enum QuotingContext {
    BARE,
    DOUBLE,
    SINGLE,
    HERE_DOCUMENT,
    COMMENT;

    /** The shell text that expands to exactly the variable's value in this context. */
    String expansionOf(String variable) {
        String expansion = "${" + variable + "}";
        return switch (this) {
            case BARE -> "\"" + expansion + "\"";
            case SINGLE -> "'\"" + expansion + "\"'";
            case DOUBLE, HERE_DOCUMENT, COMMENT -> expansion;
        };
    }

    /** The text, quoted for this context. */
    String literal(String text) {
        return switch (this) {
            case BARE -> "'" + SINGLE.literal(text) + "'";
            case SINGLE -> text.replace("'", "'\\''");
            case DOUBLE -> text.replaceAll("[\\\\$`\"]", "\\\\$0");
            case HERE_DOCUMENT, COMMENT -> text.replaceAll("[\\\\$`]", "\\\\$0");
        };
    }
}
