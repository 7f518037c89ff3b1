package dev.mantle.connectors.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.connectors.StepCall;
import dev.mantle.domain.action.Escaping;
import dev.mantle.domain.expression.ExpressionScope;
import java.io.File;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuotingTest {
    /** Each prints the value between angle brackets. */
    private static final List<String> POSITIONS = List.of(
            "printf '<%s>' {{ x }}",
            "printf %s \"<{{ x }}>\"",
            "printf %s '<{{ x }}>'",
            "v={{ x }}; printf %s \\<\"$v\"\\>",
            "printf %s \"$(printf '<%s>' {{ x }})\"",
            "printf %s \"$( (printf %s \"<{{ x }}\"); printf '>')\"",
            "printf %s \"$(case a in a) printf '<%s>' {{ x }};; esac)\"",
            "printf '<%s>' \"$(echo case >/dev/null){{ x }}\"",
            "# it's {{ x }}\nprintf '<%s>' {{ x }} # \"{{ x }}",
            ": a#'b' $# ${#PWD} \"${no:-'a'}\" $((1 << 2)) `echo \"'\"` \\'; printf '<%s>' {{ x }}",
            "printf %s \"$(cat <<END\n<{{ x }}>\nEND\n)\"",
            "printf %s \"$(cat <<END\n$(printf '<%s>' {{ x }})\nEND\n)\"",
            ": <<E\na\\\\\\\nE\nit's\\\\\nE\nprintf '<%s>' {{ x }}",
            ": <<E \"$(:\n)\"\nE\nprintf '<%s>' {{ x }}",
            ": <<E; printf %s \"$(:\nprintf '<%s>' {{ x }})\"\nE",
            "printf '<%s>' \"$(: \\\ncase){{ x }}\"",
            "printf %s \"$(: # \\\nca\\\nse a in a) printf '<%s>' {{ x }};; esac)\"",
            "printf %s \"$(\\\n  cat <<E \\\n  | cat\n<\\\n{{ x }}>\nE\n)\"",
            "printf %s \"$(cat <<E\n$(: # \\{{ x }}\nprintf '<%s>' {{ x }})\nE\n)\"",
            ": <<'A' <<-B\nit's\nA\n\t\"{{ x }}\n\tB\nprintf '<%s>' {{ x }}");

    private static final List<String> SHELLS =
            new File("/bin/bash").canExecute() ? List.of("sh", "/bin/bash") : List.of("sh");

    private final Escaping escaping = new CommandEscaping();

    @Property(seed = "1", tries = 20)
    void anyTextSurvivesAnyPosition(@ForAll("texts") String text, @ForAll boolean passesUnicode) throws Exception {
        ProcessLauncher launcher = passesUnicode ? ProcessLauncher.ofSystem() : new ProcessLauncher(false);
        for (String shell : SHELLS) {
            StepCall call = new StepCall(
                    new ShellRunAction(StepCall.JSON, launcher),
                    Path.of(""),
                    "shell",
                    shell,
                    "command",
                    String.join("\n", POSITIONS));
            assertThat(call.with("x", text).run()).containsEntry("stdout", ("<" + text + ">").repeat(POSITIONS.size()));
        }
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of(
                        "'",
                        "\"",
                        "\\",
                        "$(echo no)",
                        "`echo no`",
                        "$PWD",
                        "*",
                        " ",
                        "  ",
                        "\t",
                        "\n",
                        "\nEND\n",
                        ";",
                        "#",
                        ")",
                        "~",
                        "-n",
                        "%s",
                        "é",
                        "😀",
                        "\u0081\u0088",
                        "\1",
                        "{a,b}",
                        "!")
                .list()
                .ofMaxSize(10)
                .map(pieces -> String.join("", pieces));
    }

    @Test
    void aValueIsPrintedAndNeverRun(@TempDir Path directory) throws Exception {
        StepCall call = new StepCall(
                new ShellRunAction(StepCall.JSON),
                directory,
                "command",
                "echo {{ x }} \"${{ 5 }}\" \\${{ 6 }} '${{ 7 }}'");
        assertThat(call.with("x", "$(touch f); it's \"so\"").run())
                .containsEntry("stdout", "$(touch f); it's \"so\" $5 $6 $7\n");
        assertThat(directory).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "echo $(( {{ x }} + 1 ))",
                "echo \"$(( $(echo {{ x }}) ))\"",
                "(( n = {{ x }} ))",
                "echo $[{{ x }}]",
                "[[ \"{{ x }}\" -gt 1 ]]",
                "[[ 1 -eq {{ x }} ]]",
                "[[ {{ x }} \\\n  -eq 1 ]]",
                "[[ -n a &&\n  {{ x }} -eq 1 ]]",
                "[[ \"{{ x }} + 1\" -eq 2 ]]",
                "[[ 2 -eq \"1 + {{ x }}\" ]]",
                "[[ a =~ [[:alpha:]] && {{ x }} -eq 1 ]]",
                "[[ -n a ]] && [[ ! -v {{ x }} ]]",
                "let n={{ x }}",
                "let m=1 \\\n  n={{ x }}",
                ": # \\\nlet n={{ x }}",
                "declare \\\n  -i n={{ x }}",
                "a[1 + \\\n{{ x }}]=1",
                "echo $\\\n{{ x }}",
                "echo \"$\\\n${{ x }}\"",
                "echo \"$\\\n(echo {{ x }})\"",
                "echo $(\\\n( {{ x }} ))",
                "(\\\n( {{ x }} ))",
                "cat <\\\n<E\n{{ x }}\nE",
                "cat << \\\nE\n{{ x }}\nE",
                "cat <<E\\\nND\nE\n{{ x }}\nEND",
                "cat <<\"E\\\nND\"\nEND\necho {{ x }}",
                "a[{{ x }}]=1",
                "cat <<'E'\n{{ x }}\nE",
                "cat <<\\E\n{{ x }}\nE",
                "cat <<{{ x }}\n",
                "cat <<E\n$(cat <<E\na\nE\n)\n{{ x }}\nE",
                "cat <<E\n\\\nE\necho {{ x }}",
                "cat <<END\nEN\\\nD\necho {{ x }}\nEND",
                "cat <<-E\n\t\\\n\tE\necho {{ x }}",
                "cat <<E\n$(: # \\\necho {{ x }}\n)\nE",
                "cat <<E\n$(cat <<'F'\na\\\nF\necho {{ x }}\nF\n)\nE",
                "echo $(cat <<E)\necho {{ x }}\nE",
                "echo `echo {{ x }}`",
                "echo ${a:-{{ x }}}",
                "echo \\{{ x }}",
                "echo $'{{ x }}'",
                "echo \"${a:-it's}\" {{ x }}",
                "echo $'\\'' {{ x }}"
            })
    void refusesAPlaceWhereThatCannotBeAssured(String command) {
        assertThat(escaping.check(StepCall.template(command).outline()))
                .get()
                .asString()
                .contains("pass the value in env");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{{ raw(x) }}",
                "echo $(( {{ raw(x) }} ))",
                "{{ x }} --version",
                "[ {{ x }} -gt 1 ]",
                "[[ {{ x }} == a ]]",
                "[[ {{ x }} == a && $n -gt 1 ]]",
                "[[ -n {{ x }} ]]; [ 1 -eq {{ x }} ]",
                "[[ $(grep -v a {{ x }}) == b ]]",
                "echo let {{ x }}",
                "echo \\\n  let {{ x }}",
                "cat <<< {{ x }}"
            })
    void acceptsOtherPlaces(String command) {
        assertThat(escaping.check(StepCall.template(command).outline())).isEmpty();
    }

    @Test
    void aCommandThatIsOnePlaceholderNeedsRaw() {
        assertThat(escaping.check(StepCall.template(" {{ x }}\n").outline()))
                .get()
                .asString()
                .contains("raw(");
    }

    @Test
    void theHistoryShowsTheCommandAsItWouldBeTyped() {
        ExpressionScope scope = new ExpressionScope(Map.of("x", "it's $5"), Instant.EPOCH);
        assertThat(escaping.join(StepCall.template("echo {{ x }} \"{{ x }}\"").fragments(scope)))
                .hasToString("echo 'it'\\''s $5' \"it's \\$5\"");
    }
}
