package dev.mantle.connectors.shell;

import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link ProcessSpec} from a step's params and credential. Closing it deletes any script file that it wrote.
 */
final class ShellStepParams implements AutoCloseable {
    private static final Pattern VARIABLE = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
    private static final Set<String> POSIX_SHELLS = Set.of("sh", "bash", "dash", "ash", "ksh", "mksh", "zsh", "yash");

    private final ActionCall call;
    private final Json json;
    private @Nullable Path script;

    ShellStepParams(ActionCall call, Json json) {
        this.call = call;
        this.json = json;
    }

    ProcessSpec toInvocation() throws IOException {
        Map<String, String> environment = environment();
        List<String> args = new ArrayList<>();
        if (call.params().get("args") instanceof List<?> given) {
            given.forEach(arg -> args.add(Values.text(arg, json)));
        } else if (call.params().get("script_file") instanceof String text) {
            args.addAll(scriptArgs(text));
        } else if (call.params().get("command") instanceof ShellCommand command) {
            args.addAll(shellFor(command));
            args.addAll(List.of("-c", command.script()));
            environment.putAll(command.values());
        }
        if (args.isEmpty()) {
            throw ActionException.permanent("there is nothing to run; give command, args or script_file");
        }
        return new ProcessSpec(args, environment, directory(), text("stdin"));
    }

    /** For a program that the action chooses, not the workflow. */
    ProcessSpec toInvocation(List<String> args, Map<String, String> variables, String stdin) {
        Map<String, String> environment = environment();
        environment.putAll(variables);
        return new ProcessSpec(args, environment, directory(), stdin);
    }

    @Override
    public void close() throws IOException {
        if (script != null) {
            Files.deleteIfExists(script);
        }
    }

    private Map<String, String> environment() {
        Map<String, String> environment = new LinkedHashMap<>();
        call.credential()
                .ifPresent(credential -> credential
                        .fields()
                        .forEach((field, value) -> environment.put(
                                "CREDENTIAL_" + field.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_"), value)));
        if (call.params().get("env") instanceof Map<?, ?> given) {
            given.forEach((name, value) -> {
                if (!VARIABLE.matcher(name.toString()).matches()) {
                    throw ActionException.permanent("\"" + Text.abridge(name.toString(), 60)
                            + "\" in env cannot name a variable; use letters, digits and _");
                }
                environment.put(name.toString(), Values.text(value, json));
            });
        }
        return environment;
    }

    static boolean isPosix(String shell) {
        return shell.isBlank()
                || Stream.of(shell.strip().split("\\s+"))
                        .anyMatch(word -> POSIX_SHELLS.contains(new File(word).getName()));
    }

    static String notPosix(String shell) {
        return "values can be placed only in a command for a POSIX shell, which "
                + shell.strip().split("\\s+", 2)[0] + " is not; pass them in env";
    }

    private List<String> shellFor(ShellCommand command) {
        if (!command.values().isEmpty() && !isPosix(text("shell"))) {
            throw ActionException.permanent(notPosix(text("shell")));
        }
        return shell();
    }

    private List<String> shell() {
        return text("shell").isBlank()
                ? List.of("sh")
                : List.of(text("shell").strip().split("\\s+"));
    }

    /** The #! line is read here as the kernel would read it, so the script's folder need not allow running programs. */
    private List<String> scriptArgs(String saved) throws IOException {
        String text = (saved.startsWith("\uFEFF") ? saved.substring(1) : saved).replace("\r\n", "\n");
        Files.createDirectories(call.filesDirectory());
        script = Files.createTempFile(call.filesDirectory(), "script-", "").toAbsolutePath();
        Files.write(script, text.getBytes(StandardCharsets.UTF_8));
        String line =
                text.startsWith("#!") ? text.split("\n", 2)[0].substring(2).strip() : "";
        List<String> args = new ArrayList<>(line.isEmpty() ? shell() : List.of(line.split("\\s+", 2)));
        args.add(script.toString());
        return args;
    }

    private String directory() {
        String base = call.workingDirectory().toAbsolutePath().toString();
        String dir = text("dir");
        if (dir.isEmpty()) {
            return base;
        }
        return new File(dir).isAbsolute() ? dir : new File(base, dir).getPath();
    }

    private String text(String param) {
        return Values.text(call.params().get(param), json);
    }
}
