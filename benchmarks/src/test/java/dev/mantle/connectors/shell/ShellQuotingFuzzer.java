package dev.mantle.connectors.shell;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.action.Fragment;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Any text is scanned. Only {@link HarmlessCommands} are run. */
public final class ShellQuotingFuzzer {
    private static final String PLACEHOLDER = HarmlessCommands.PLACEHOLDER;
    private static final String VALUE = "a  * 'b\" \\ $(p ran) `p ran` ) } # $0\nE\n;";

    /** p notes its arguments and r its input, also from inside a substitution. The two runs share their $$. */
    private static final String HARNESS = """
            exec 3>&1 >/dev/null 2>&1; PATH=/nowhere
            p() { printf '[%s]' "$@" >&3; }
            r() { while IFS= read -r line || [ -n "$line" ]; do printf '%s\\n' "$line" >&3; done; }
            (eval "$TYPED"); printf '\\0' >&3; (eval "$ESCAPED")
            """;

    private static final CommandEscaping ESCAPING = new CommandEscaping();

    private ShellQuotingFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) throws Exception {
        if (data.consumeBoolean()) {
            theScriptNeverDependsOnAValue(data.consumeString(10).replace('\0', ' '), data.consumeRemainingAsString());
        } else {
            aValueActsAsAPlainWordWould(HarmlessCommands.from(data));
        }
    }

    private static void theScriptNeverDependsOnAValue(String value, String text) {
        String command = text.replace("\0", PLACEHOLDER);
        assertThat(escape(command, value).map(ShellCommand::script))
                .isEqualTo(escape(command, "").map(ShellCommand::script));
        assertThat(ESCAPING.check(fragments(command, "")).isEmpty())
                .isEqualTo(escape(command, value).isPresent());
    }

    private static void aValueActsAsAPlainWordWould(String command) throws Exception {
        ShellCommand escaped = escape(command, VALUE).orElse(null);
        if (escaped == null) {
            return;
        }
        for (String shell : List.of("sh", "bash")) {
            ProcessBuilder builder = new ProcessBuilder(shell, "-c", HARNESS);
            builder.environment().clear();
            builder.environment().putAll(escaped.values());
            builder.environment().putAll(Map.of("TYPED", command, "ESCAPED", escaped.script()));
            Process process = builder.start();
            process.getOutputStream().close();
            String[] runs = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\0", 2);
            process.waitFor();
            assertThat(runs[1]).as("%s: %s", shell, command).isEqualTo(runs[0].replace(PLACEHOLDER, VALUE));
        }
    }

    private static Optional<ShellCommand> escape(String command, String value) {
        try {
            return Optional.of((ShellCommand) ESCAPING.join(fragments(command, value)));
        } catch (ActionException refused) {
            return Optional.empty();
        }
    }

    private static List<Fragment> fragments(String command, String value) {
        List<Fragment> fragments = new ArrayList<>();
        for (String text : command.split(PLACEHOLDER, -1)) {
            fragments.add(new Fragment(value, true));
            fragments.add(new Fragment(text, false));
        }
        return fragments.subList(1, fragments.size());
    }
}
