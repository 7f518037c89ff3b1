package dev.mantle.cli.wiring;

import static java.util.Objects.requireNonNullElse;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import dev.mantle.cli.terminal.PasswordRedactor;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalOutput;

/** Shows log lines on standard error, above the live view. */
final class ConsoleLog extends UnsynchronizedAppenderBase<ILoggingEvent> {
    private static final String WORKFLOW_LOGGER = "dev.mantle.workflow";

    private final TerminalOutput console;
    private final boolean stackTraces;

    ConsoleLog(TerminalOutput console, boolean stackTraces) {
        this.console = console;
        this.stackTraces = stackTraces;
    }

    @Override
    protected void append(ILoggingEvent event) {
        // Above debug, what log/write says is shown already, as a line of its step.
        if (event.getLoggerName().equals(WORKFLOW_LOGGER) && event.getLevel().isGreaterOrEqual(Level.INFO)) {
            return;
        }
        String text = event.getFormattedMessage();
        IThrowableProxy cause = event.getThrowableProxy();
        if (cause != null) {
            text += stackTraces
                    ? "\n" + ThrowableProxyUtil.asString(cause)
                    : ": " + requireNonNullElse(cause.getMessage(), cause.getClassName());
        }
        console.note(StyledLine.labelled(event.getLevel() + " ", PasswordRedactor.hide(text)));
    }
}
