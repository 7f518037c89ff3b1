package dev.mantle.cli.process;

/** Which of the standard streams are terminals. */
public record TerminalStreams(boolean in, boolean out, boolean err) {
    public static final TerminalStreams NONE = new TerminalStreams(false, false, false);

    /** The JVM cannot tell for each stream, so the launcher passes the numbers of those that are. */
    static TerminalStreams ofProcess() {
        String streams = System.getProperty("mantle.terminals", "");
        return new TerminalStreams(streams.contains("0"), streams.contains("1"), streams.contains("2"));
    }
}
