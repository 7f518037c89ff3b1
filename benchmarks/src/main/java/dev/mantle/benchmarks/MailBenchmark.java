package dev.mantle.benchmarks;

import static java.util.Objects.requireNonNullElse;

import com.icegreen.greenmail.store.FolderException;
import com.icegreen.greenmail.store.MailFolder;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.GreenMailUtil;
import com.icegreen.greenmail.util.ServerSetup;
import dev.mantle.application.Mantle;
import dev.mantle.connectors.ConnectorsModule;
import dev.mantle.domain.trigger.EventQuery;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.trigger.TriggerStatus;
import dev.mantle.triggers.TriggersModule;
import jakarta.mail.Flags;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** What a mail trigger's poll fetches from a folder that is full of read messages. */
final class MailBenchmark implements Benchmark {
    private static final int READ = 10_000;
    private static final int NEW = 5;
    private static final String BODY = "A line of some forty characters or so.\r\n".repeat(100);

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report)
            throws IOException, FolderException, InterruptedException {
        GreenMail mail = new GreenMail(new ServerSetup(0, "127.0.0.1", "imap"));
        mail.start();
        try (RecordingProxy tap = new RecordingProxy(mail.getImap().getPort());
                Mantle mantle = server.mantle()
                        .with(new ConnectorsModule())
                        .with(new TriggersModule())
                        .environment(Map.of("MANTLE_SECRET_DESK", """
                                {"host": "127.0.0.1", "port": "%d", "tls": "none", "username": "desk", "password": "secret"}""".formatted(tap.port())))
                        .start()) {
            MailFolder inbox = mail.getManagers().getImapHostManager().getInbox(mail.setUser("desk", "secret"));
            MimeMessage read = message("read");
            for (int i = 0; i < READ; i++) {
                inbox.appendMessage(read, new Flags(Flags.Flag.SEEN), Date.from(Instant.EPOCH));
            }
            report.line("%,d read messages of %,d bytes", READ, BODY.length());
            mantle.workflows().applyText("""
                    name: inbox
                    triggers: [{type: email, mailbox: desk, poll_interval: 1h}]
                    steps: [{name: note, action: data/set}]
                    """);
            long first = measure("the first poll", mantle, tap, report);

            mantle.triggers().pause("inbox");
            for (int i = 0; i < NEW; i++) {
                inbox.appendMessage(message("new " + i), new Flags(), Date.from(Instant.EPOCH));
            }
            mantle.triggers().resume("inbox");
            long second = measure("a poll with " + NEW + " new ones", mantle, tap, report);

            BenchmarkReport.require(
                    "the number of executions",
                    NEW,
                    mantle.triggers()
                            .history(EventQuery.latest(READ).ofWorkflow("inbox").withStatus(EventStatus.FIRED))
                            .size());
            report.target("only the new messages are fetched", first == 0 && second == NEW);
        } finally {
            mail.stop();
        }
    }

    /** Waits for the poll that is due, and tells how many messages it asked anything about. */
    private static long measure(String what, Mantle mantle, RecordingProxy tap, BenchmarkReport report)
            throws InterruptedException {
        TriggerStatus status = mantle.triggers().list().get(0);
        Instant soon = status.trigger().activeSince().plus(Duration.ofHours(1));
        while (status.lastError() == null
                && (status.nextRun() == null || status.nextRun().isBefore(soon))) {
            TimeUnit.MILLISECONDS.sleep(10);
            status = mantle.triggers().list().get(0);
        }
        BenchmarkReport.require("the trigger's error", "none", requireNonNullElse(status.lastError(), "none"));
        String received = tap.takeReceived();
        long fetched = Pattern.compile("(?m)^\\* (\\d+) FETCH")
                .matcher(received)
                .results()
                .map(found -> found.group(1))
                .distinct()
                .count();
        report.line("%s: %d messages fetched, %,d bytes from the server", what, fetched, received.length());
        return fetched;
    }

    private static MimeMessage message(String subject) {
        return GreenMailUtil.newMimeMessage("From: a@example.com\r\nSubject: " + subject + "\r\n\r\n" + BODY);
    }
}
