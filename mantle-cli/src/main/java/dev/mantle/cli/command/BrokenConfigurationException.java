package dev.mantle.cli.command;

import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.domain.MantleException;

/** The settings have errors, which have been shown. */
final class BrokenConfigurationException extends MantleException {
    private static final long serialVersionUID = 1L;

    BrokenConfigurationException(int errors) {
        super("the configuration has " + TerminalFormats.count(errors, "error") + "; fix it and try again");
    }
}
