package dev.mantle.cli.terminal;

/** The colour of a piece of text, on a terminal. */
public enum TextColor {
    PLAIN(""),
    GOOD("32"),
    BAD("31"),
    CAUTION("33"),
    BUSY("36"),
    FAINT("2");

    private final String code;

    TextColor(String code) {
        this.code = code;
    }

    /** For the status of an execution or a step. */
    public static TextColor ofStatus(Enum<?> status) {
        return switch (status.name()) {
            case "COMPLETED" -> GOOD;
            case "FAILED" -> BAD;
            case "CANCELLED", "WAITING" -> CAUTION;
            case "RUNNING" -> BUSY;
            default -> FAINT;
        };
    }

    String paint(String text) {
        return code.isEmpty() ? text : "\u001b[" + code + "m" + text + "\u001b[0m";
    }
}
