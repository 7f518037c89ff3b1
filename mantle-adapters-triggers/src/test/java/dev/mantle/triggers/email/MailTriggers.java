package dev.mantle.triggers.email;

import static org.awaitility.Awaitility.await;

import dev.mantle.application.Mantle;
import dev.mantle.connectors.ConnectorsModule;
import dev.mantle.triggers.testing.TestCluster;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;

/** Nodes with the connectors and a mailbox's credential, whose polls a test sets off by moving the clock. */
abstract class MailTriggers {
    static final String USER = "desk@example.com";
    static final String PASSWORD = "correct-horse";

    final TestCluster nodes = new TestCluster();
    Mantle mantle;
    private Instant now = Instant.parse("2027-01-04T08:00:30Z");

    Mantle start(int port) {
        String secret = """
                {"host": "127.0.0.1", "port": "%d", "tls": "none", "username": "%s", "password": "%s"}""".formatted(port, USER, PASSWORD);
        mantle = nodes.start(
                builder -> builder.with(new ConnectorsModule()).environment(Map.of("MANTLE_SECRET_DESK", secret)));
        return mantle;
    }

    void watch(String workflow, String options) {
        watch(workflow, options, "{name: note, action: data/set}");
    }

    /** Returns after the trigger's first poll. */
    void watch(String workflow, String options, String step) {
        apply(workflow, options, step);
        awaitPolls();
    }

    void apply(String workflow, String options, String step) {
        mantle.workflows()
                .applyText("name: %s\ntriggers: [{type: email, mailbox: desk, %s}]\nsteps: [%s]"
                        .formatted(workflow, options, step));
    }

    void poll() {
        beginPoll();
        awaitPolls();
    }

    void beginPoll() {
        now = now.plus(Duration.ofMinutes(6));
        nodes.setTime(now.toString());
    }

    void awaitPolls() {
        eventually(() -> mantle.triggers().list().stream()
                .allMatch(status -> status.trigger().paused()
                        || (status.nextRun() != null && status.nextRun().isAfter(now))));
    }

    /** The subject of each of the workflow's executions, oldest first. */
    List<Object> fired(String workflow) {
        List<Object> subjects = nodes.executions().stream()
                .filter(execution -> execution.workflow().equals(workflow))
                .map(execution -> execution.trigger().get("subject"))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(subjects);
        return subjects;
    }

    String lastError() {
        return mantle.triggers().list().get(0).lastError();
    }

    static void eventually(Callable<Boolean> condition) {
        // GreenMail's threads throw when a connection is cut.
        await().dontCatchUncaughtExceptions()
                .atMost(Duration.ofSeconds(60))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .until(condition);
    }

    /** Its headers are always the same. */
    static String messageWithAttachment(String content) {
        return """
                Message-ID: <scan@example.com>
                Subject: scan
                Content-Type: multipart/mixed; boundary=----=_Part_1

                ------=_Part_1
                Content-Type: application/pdf; name=scan.pdf

                %s
                ------=_Part_1--
                """.formatted(content).replace("\n", "\r\n");
    }

    static String message(String subject) {
        return "Message-ID: <%1$s@example.com>\r\nFrom: a@example.com\r\nSubject: %1$s\r\n\r\ntext\r\n"
                .formatted(subject);
    }
}
