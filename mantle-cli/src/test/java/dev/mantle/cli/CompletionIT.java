package dev.mantle.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionIT {
    private static final Map<String, String> KEYS_AND_ARGUMENTS = Map.ofEntries(
            Map.entry("vali\t", "[validate]"),
            Map.entry("db sto\t", "[db,stop]"),
            Map.entry("run --idem\t", "[run,--idempotency-key]"),
            Map.entry("validate hel\t", "[validate,hello.yaml]"),
            Map.entry("run hel\t", "[run,hello.yaml]"),
            Map.entry("graph hel\t", "[graph,hello.yaml]"),
            Map.entry("apply flo\tmy\t", "[apply,flows/my flow.yaml]"),
            Map.entry("run x --input-file hel\t", "[run,x,--input-file,hello.yaml]"),
            Map.entry("logs -o js\t", "[logs,-o,json]"),
            Map.entry("logs --log-level deb\t", "[logs,--log-level,debug]"),
            Map.entry("graph x --format mer\t", "[graph,x,--format,mermaid]"));

    @ParameterizedTest
    @CsvSource({"/bin/bash, --norc", "/bin/zsh, --no-rcs"})
    void aTabCompletesCommandsOptionsChoicesAndFiles(Path shell, String noStartUpFiles, @TempDir Path folder)
            throws Exception {
        assumeTrue(Files.isExecutable(shell), "needs " + shell);
        try (Installation installed = new Installation(folder);
                PseudoTerminal terminal = new PseudoTerminal(
                        installed,
                        Path.of("/usr/bin/env"),
                        "-i",
                        "PATH=/usr/bin:/bin",
                        "TERM=xterm",
                        "HOME=" + folder,
                        shell.toString(),
                        noStartUpFiles)) {
            Files.createDirectory(folder.resolve("flows"));
            installed.write("flows/my flow.yaml", "");
            installed.write("hello.yaml", "");
            installed.write("mantle.bash", installed.mantle("completion").ok().out());
            installed.write("setup", """
                    . ./mantle.bash
                    mantle() { local IFS=,; echo "[$*]"; }
                    PS1='ready> '
                    """);
            terminal.type(". ./setup\n");

            KEYS_AND_ARGUMENTS.forEach((keys, arguments) ->
                    terminal.expect("ready> ").type("mantle " + keys + "\n").expect(arguments));
        }
    }
}
