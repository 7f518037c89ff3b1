package dev.mantle.connectors.plugin;

import dev.mantle.application.credential.SecretMask;
import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.format.yaml.TextFiles;
import dev.mantle.application.plugin.LoadedPlugin;
import dev.mantle.connectors.shell.ProgramRunner;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A program that is started for each call, reads one JSON object and writes one. */
record ExecutablePlugin(Path file, PluginManifest manifest, Json json) implements LoadedPlugin {
    @Override
    public String version() {
        return manifest.version();
    }

    @Override
    public String description() {
        return manifest.description();
    }

    @Override
    public List<ActionDeclaration> actions() {
        return manifest.actions();
    }

    @Override
    public Map<String, @Nullable Object> run(String action, ActionCall call, Map<String, @Nullable Object> config)
            throws InterruptedException {
        String request = json.write(Values.ordered(
                "action",
                action,
                "params",
                call.params(),
                "credential",
                call.credential().map(Credential::fields).orElse(null),
                "config",
                config));
        try {
            ProgramRunner.ProgramResult exit = new ProgramRunner(json)
                    .runPlain(
                            call,
                            List.of(file.toString()),
                            Map.of("STEP_IDEMPOTENCY_KEY", call.idempotencyKey()),
                            request + "\n");
            try {
                return output(exit, call.outputLimit(), SecretMask.of(call, json));
            } finally {
                exit.file().ifPresent(spilled -> spilled.toFile().delete());
            }
        } catch (IOException e) {
            throw ActionException.retryable("cannot run " + file + ": " + e.getMessage(), e);
        }
    }

    private Map<String, @Nullable Object> output(ProgramRunner.ProgramResult exit, long limit, SecretMask mask)
            throws IOException {
        if (exit.exitCode() != 0) {
            throw ActionException.retryable("the plugin ended with exit code " + exit.exitCode()
                    + (exit.lastErrorLines().isEmpty() ? "" : ": " + exit.lastErrorLines()));
        }
        byte[] bytes;
        try (InputStream stdout = exit.stdout()) {
            bytes = stdout.readNBytes((int) Math.min(limit + 1, Integer.MAX_VALUE));
        }
        if (bytes.length > limit) {
            throw ActionException.permanent("the plugin's output is larger than the limit of " + Text.bytes(limit));
        }
        String text =
                TextFiles.normalize(new String(bytes, StandardCharsets.UTF_8)).strip();
        try {
            if (json.read(text.isEmpty() ? "{}" : mask.repairJson(text)) instanceof Map<?, ?> object) {
                return Values.asMap(object);
            }
        } catch (InvalidInputException notJson) {
            // Reported below, like JSON that is not an object.
        }
        throw ActionException.permanent(
                "the plugin must write one JSON object on standard output, and anything else on standard error, but wrote "
                        + DocumentField.quote(text));
    }
}
