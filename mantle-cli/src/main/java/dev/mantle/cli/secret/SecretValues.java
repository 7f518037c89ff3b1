package dev.mantle.cli.secret;

import dev.mantle.application.format.yaml.ProblemCollector;
import dev.mantle.application.format.yaml.TextFiles;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.UsageException;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.workflow.InvalidFileException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads values that are given as {@code @file}, as {@code -} for standard input, or as they are. No error quotes one. */
record SecretValues(CommandContext context) {
    private static final int MAX_BYTES = 1 << 20;

    Map<String, String> fields(List<String> arguments) {
        Map<String, String> given = new LinkedHashMap<>();
        for (String argument : arguments) {
            int sign = argument.indexOf('=');
            if (sign < 1) {
                throw new UsageException("--field takes NAME=VALUE, NAME=@FILE or NAME=-");
            } else if (given.put(argument.substring(0, sign), argument.substring(sign + 1)) != null) {
                throw new UsageException("two --field options have the same name");
            }
        }
        if (Collections.frequency(given.values(), "-") > 1
                && !context.process().terminals().in()) {
            throw new UsageException("only one --field can be read from standard input");
        }
        given.replaceAll(this::read);
        return given;
    }

    String read(String name, String given) {
        if (given.startsWith("@@")) {
            return given.substring(1);
        } else if (!given.equals("-") && !given.startsWith("@")) {
            return given;
        }
        String text = given.equals("-") ? standardInput(name) : file(name, given.substring(1));
        String value = TextFiles.normalize(text).replaceFirst("\n\\z", "");
        if (value.isEmpty()) {
            throw new InvalidInputException(
                    "no value was read for " + name + ": its " + (given.equals("-") ? "input" : "file") + " is empty");
        }
        return value;
    }

    private String file(String name, String path) {
        ProblemCollector problems = new ProblemCollector();
        try {
            return TextFiles.read(context.process().locate(Path.of(path)), name, MAX_BYTES, problems)
                    .orElseThrow(() -> tooLarge(name));
        } catch (InvalidFileException e) {
            throw new InvalidInputException("cannot read " + name + " from the file after its @: "
                    + e.problems().get(0).message() + " (write @@ for a value that starts with @)");
        }
    }

    private String standardInput(String name) {
        if (context.process().terminals().in()) {
            return context.prompter().askUnseen(name + ": ").orElse("");
        }
        try {
            InputStream in = context.process().in();
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw tooLarge(name);
            }
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new InvalidInputException(
                    "the value of " + name + " is not UTF-8 text; encode it first, as with base64");
        } catch (IOException e) {
            throw new MantleException("cannot read " + name + " from standard input: " + e.getMessage(), e);
        }
    }

    private static InvalidInputException tooLarge(String name) {
        return new InvalidInputException("the value of " + name + " must be under " + Text.bytes(MAX_BYTES));
    }
}
