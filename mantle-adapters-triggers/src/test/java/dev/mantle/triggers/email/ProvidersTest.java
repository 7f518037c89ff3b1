package dev.mantle.triggers.email;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.execution.Execution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dovecot behind a proxy, made to answer as Microsoft 365 and Gmail do. */
class ProvidersTest extends MailTriggers {
    private static final String AS_GMAIL = """
            imap_capability = +X-GM-EXT-1
            namespace inbox {
              inbox = yes
              mailbox "Papierkörbe" {
                auto = create
                special_use = \\Trash
              }
            }
            """;

    private final AtomicInteger refusals = new AtomicInteger();
    private DovecotServer dovecot;
    private FaultyImapProxy proxy;

    @BeforeEach
    void startServer(@TempDir Path home) throws IOException {
        dovecot = new DovecotServer(home, AS_GMAIL);
        proxy = new FaultyImapProxy(dovecot.port);
        start(proxy.port());
    }

    @AfterEach
    void stopServer() throws IOException {
        nodes.close();
        if (dovecot != null) {
            proxy.close();
            dovecot.close();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NO Request is throttled. Suggested Backoff Time: 5 milliseconds | 5
            NO Server Unavailable. 15                                       | 5
            NO Some messages could not be FETCHed (Failure)                 | 2
            """)
    void aRefusedFetchIsRepeatedAndTheOrderIsKept(String refusal, int times) throws IOException {
        dovecot.deliver(message("a"));
        dovecot.deliver(message("b"));
        refuse("UID FETCH", refusal, times);
        watch("flow", "");
        for (int i = 0; i < times; i++) {
            assertThat(lastError()).contains(refusal.substring(3));
            poll();
        }

        assertThat(fired("flow")).containsExactly("a", "b");
        assertThat(nodes.events()).hasSize(2);
    }

    @Test
    void aMessageThatStaysUnavailableLetsTheLaterOnesPassAndIsNotGivenUp() throws IOException {
        dovecot.deliver(message("a"));
        dovecot.deliver(message("b"));
        refuse("UID FETCH 1 ", "NO [UNAVAILABLE] Server error while fetching messages", 11);
        watch("flow", "filter: all");
        for (int i = 0; i < 12; i++) {
            poll();
        }

        assertThat(fired("flow")).containsExactly("b", "a");
        assertThat(lastError()).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            AUTHENTICATE | NO [ALERT] Too many simultaneous connections. (Failure)
            UID FETCH    | NO Server Unavailable. 15
            UID STORE    | BAD Request is throttled. Suggested Backoff Time: 5 milliseconds
            """)
    void aStepWaitsOutABusyServer(String command, String refusal) throws IOException {
        dovecot.deliver(message("a"));
        refuse(command, refusal, 1);

        Map<String, Object> output = run("email/receive", "mark_seen: true");

        assertThat(refusals).hasValue(0);
        assertThat((List<?>) output.get("messages"))
                .singleElement()
                .extracting("body")
                .isEqualTo("text\n");
    }

    @Test
    void deletingOnGmailMovesToTheTrashAndDeletesFromThere() throws IOException {
        dovecot.deliver(message("a"));

        run("email/delete", "uid: 1");
        assertThat(run("email/receive", "filter: all")).containsEntry("message_count", 0L);
        assertThat(run("email/receive", "filter: all, folder: Papierkörbe")).containsEntry("message_count", 1L);

        run("email/delete", "uid: 1, folder: Papierkörbe");
        assertThat(run("email/receive", "filter: all, folder: Papierkörbe")).containsEntry("message_count", 0L);
    }

    /** Replaces the server's answer to the next such commands. */
    private void refuse(String command, String refusal, int times) {
        refusals.set(times);
        AtomicReference<String> tag = new AtomicReference<>("none");
        proxy.toServer = line -> {
            boolean refused = line.contains(command) && refusals.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
            tag.set(refused ? line.split(" ", 2)[0] : "none");
            return refused ? tag.get() + " NOOP\r\n" : line;
        };
        proxy.toClient = line -> line.startsWith(tag.get() + " ") ? tag.get() + " " + refusal + "\r\n" : line;
    }

    private Map<String, Object> run(String action, String params) {
        mantle.workflows()
                .applyText("name: once\nsteps: [{name: a, action: %s, credential: desk, params: {%s}}]"
                        .formatted(action, params));
        Execution done = mantle.executions().run("once", Map.of());
        assertThat(done.error()).isNull();
        return done.step("a").orElseThrow().output();
    }
}
