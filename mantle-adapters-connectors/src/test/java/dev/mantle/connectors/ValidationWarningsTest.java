package dev.mantle.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.Mantle;
import dev.mantle.application.inmemory.InMemoryModule;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.domain.workflow.Problem;
import dev.mantle.domain.workflow.Validation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Params that are valid, but will probably not do what their author expects. */
class ValidationWarningsTest {
    private static Mantle mantle;

    @TempDir
    Path directory;

    @BeforeAll
    static void start() {
        mantle = Mantle.builder()
                .with(new GuiceModuleAdapter(new InMemoryModule()))
                .with(new ConnectorsModule())
                .environment(Map.of())
                .start();
    }

    @AfterAll
    static void stop() {
        mantle.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "trap \"rm -f @\" EXIT",
                "trap -- 'rm @' EXIT",
                "a=([@]=3)",
                "declare -A a=(\n [k]=1 [\"@\"]=3)",
                "test -v @",
                "if [ ! -v \"@\" ]; then :; fi",
                "printf -v @ %s x",
                "IFS= read -r @",
                "unset @",
                "export @=1",
                "declare -n ref=@",
                "eval \"echo @\"",
                "x=$(eval @)",
                "sh -c \"echo @\"",
                "/bin/bash -euo pipefail -c 'echo @'",
                "sudo -u app bash -lc \\\n @",
                "find . -exec sh -c 'ls @' \\;",
                "true && 2>&1 ssh -p 22 box ls @",
                "echo @ | ssh box",
                "ssh box 'bash -s' <<END\necho @\nEND",
                "sh <<END\necho @\nEND",
                "cat <<END | sudo bash\necho @\nEND",
                "bash <<< @",
                "printf %s @ |\n sh",
                "python3 -c \"print('@')\"",
                "python3 - <<END\nprint('@')\nEND",
                "awk -F , '{print @}' f",
                "sed 's/a/@/' f",
                "su app -c 'ls @'"
            })
    void aValueThatBecomesCodeIsAWarningThatNamesEnv(String command) throws IOException {
        assertThat(warnings("shell/run", Map.of("command", command.replace("@", "{{ inputs.v }}"))))
                .singleElement()
                .asString()
                .contains("can run as code", "env");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "echo eval sh -c @",
                "trap 'rm -f \"$f\"' EXIT; f=@",
                "a=(@ [1]=@)",
                "test -f @",
                "[ -n @ ]",
                "printf -v x %s @",
                "read -r -p @ x",
                "read x <<< @",
                "read x < @",
                "export A=@",
                "sh -c 'echo \"$1\"' _ @",
                "sh script.sh @",
                "bash script.sh -c @",
                "ssh -i @ box uptime",
                "echo @ | ssh box 'cat > f'",
                "cat <<END\n@\nEND\nsh",
                "sh script.sh <<END\n@\nEND",
                "echo @ || sh",
                "ls # eval @",
                "eval \"$(ssh-agent)\"; ls @",
                "python3 tool.py @",
                "awk -v n=@ '{print n}' @",
                "sed -n 1p @",
                "eval {{ raw(inputs.v) }}"
            })
    void aValueThatStaysDataIsNoWarning(String command) throws IOException {
        assertThat(warnings("shell/run", Map.of("command", command.replace("@", "{{ inputs.v }}"))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            shell/run      | {"shell": "python3", "command": "print('{{ inputs.v }}')"}               | python3 is not; pass them in env
            shell/run      | {"shell": "python3", "command": "print(1)"}                              |
            shell/run      | {"args": ["sh", "-c", "echo {{ inputs.v }}"]}                            | given to sh
            shell/run      | {"args": ["echo", "{{ inputs.v }}"]}                                     |
            shell/run      | {"command": "bash", "stdin": "echo {{ inputs.v }}"}                      | given to bash
            shell/run      | {"command": "wc -c", "stdin": "{{ base64.decode(inputs.v) }}"}           | base64 -d
            http/request   | {"url": "http://localhost", "body": "{{ base64.decode(inputs.v) }}"}     | body_base64
            http/request   | {"url": "http://localhost", "body": "{{ b'a' }}"}                        | body_base64
            http/request   | {"url": "http://localhost", "body": "{{ string(base64.decode(inputs.v)) }}"} |
            http/request   | {"url": "http://localhost", "body_base64": "{{ base64.decode(inputs.v) }}"} |
            http/request   | {"url": "http://localhost", "body": "{\\"a\\": \\"{{ inputs.v }}\\"}"}   | Content-Type: application/json
            http/request   | {"url": "http://localhost", "body": "{\\"a\\": \\"{{ inputs.v }}\\"}", "headers": {"Content-Type": "application/json"}} |
            http/request   | {"url": "http://localhost", "body": "a={{ inputs.v }}", "headers": {"content-type": "application/x-www-form-urlencoded"}} | give them in form
            postgres/query | {"query": "select $1, $2", "args": [1, "{{ bytes(inputs.v) }}"]}         | decode($2, 'base64')
            postgres/query | {"query": "select decode($1, 'base64')", "args": ["{{ bytes(inputs.v) }}"]} |
            """)
    void paramsAreJudgedTogether(String action, String params, String warning) throws IOException {
        List<String> found = warnings(action, StepCall.JSON.read(params));
        assertThat(found).hasSize(warning == null ? 0 : 1).allMatch(message -> message.contains(warning));
    }

    private List<String> warnings(String action, Object params) throws IOException {
        Path file = Files.writeString(
                directory.resolve("flow.yaml"),
                "name: flow\ninputs: {v: {default: x}}\nsteps: [{name: a, action: %s, params: %s}]"
                        .formatted(action, StepCall.JSON.write(params)));
        Validation validation = mantle.workflows().validate(List.of(file)).get(0);
        assertThat(validation.isValid()).as("%s", validation.problems()).isTrue();
        return validation.problems().stream().map(Problem::message).toList();
    }
}
