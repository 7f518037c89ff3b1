package dev.mantle.connectors;

import static dev.mantle.connectors.LoopbackServer.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.application.Mantle;
import dev.mantle.application.inmemory.InMemoryModule;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.domain.execution.Execution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The actions as a workflow meets them, in the real engine. */
class WorkflowsTest {
    private final LoopbackServer server = new LoopbackServer();

    @TempDir
    Path directory;

    @AfterEach
    void closeServer() throws IOException {
        server.close();
    }

    @Test
    void valuesPassUnchangedFromAReplyThroughCommandsToARequest() throws IOException {
        server.answer(
                "200 OK", utf8("{\"id\": 12345678901234567, \"n\": 20000000, \"text\": \"it's {{ env.BASE }} & $x\"}"));
        Files.writeString(directory.resolve("copy.sh"), "#!/bin/sh\r\ncat\r\n");
        Execution done = run("""
                - name: fetch-data
                  action: http/request
                  params: {url: "{{ env.BASE }}"}
                - name: print
                  action: shell/run
                  params:
                    command: printf %s {{ steps.fetch-data.output.json.text }}
                - name: copy
                  action: shell/run
                  params: {script_file: copy.sh, stdin: "{{ steps.print.output.stdout }}"}
                - name: send
                  action: http/request
                  params:
                    url: "{{ env.BASE }}/{{ steps.fetch-data.output.json.id }}?n={{ steps.fetch-data.output.json.n }}"
                    method: POST
                    body: >
                      {{ [steps.fetch-data.output.json.id, steps.copy.output.stdout] }}
                """);
        assertThat(done.error()).isNull();
        assertThat(server.last().line()).isEqualTo("POST /12345678901234567?n=20000000");
        assertThat(server.last().body()).isEqualTo("[12345678901234567,\"it's {{ env.BASE }} & $x\"]");
    }

    @Test
    void theTimeoutFailsAReplyThatNeverEnds() throws IOException {
        server.handle((request, out) -> out.write(utf8("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhalf")));
        Execution done = run("- {name: a, action: http/request, timeout: 500ms, params: {url: '{{ env.BASE }}'}}");
        assertThat(done.error()).contains("timed out");
    }

    @Test
    void validationRefusesAValueInArithmetic() {
        assertThatThrownBy(() -> run("- {name: a, action: shell/run, params: {command: 'echo $(({{ 1 }}))'}}"))
                .hasMessageContaining("pass the value in env");
    }

    private Execution run(String steps) throws IOException {
        try (Mantle mantle = Mantle.builder()
                .with(new GuiceModuleAdapter(new InMemoryModule()))
                .with(new ConnectorsModule())
                .env(Map.of("BASE", server.url()))
                .environment(Map.of())
                .workingDirectory(directory)
                .filesDirectory(directory.resolve("files"))
                .start()) {
            mantle.workflows().apply(Files.writeString(directory.resolve("flow.yaml"), "name: flow\nsteps:\n" + steps));
            return mantle.executions().run("flow", Map.of());
        }
    }
}
