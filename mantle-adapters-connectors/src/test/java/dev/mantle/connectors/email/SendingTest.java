package dev.mantle.connectors.email;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.mantle.connectors.LoopbackServer;
import dev.mantle.connectors.StepCall;
import dev.mantle.domain.action.ActionException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SendingTest extends MailFixture {
    @Test
    void aMessageArrivesAsItWasWrittenAndNamesNoBlindCopy() throws Exception {
        Map<String, Object> output = send(
                        "to",
                        "\"Büro, Süd\" <desk@example.com>, b@bücher.example",
                        "cc",
                        List.of("c@example.com"),
                        "bcc",
                        "hidden@example.com",
                        "subject",
                        "Grüße 😀\n",
                        "body",
                        "1 < {{ x }}\n.\nß")
                .with("x", "<2>")
                .run();

        Map<String, Object> mail = messages().get(0);
        assertThat(output)
                .containsEntry("sent", true)
                .containsEntry("subject", "Grüße 😀")
                .containsEntry("message_id", mail.get("message_id"));
        assertThat(mail)
                .containsAllEntriesOf(Map.of(
                        "from",
                        USER,
                        "to",
                        List.of(USER, "b@xn--bcher-kva.example"),
                        "cc",
                        List.of("c@example.com"),
                        "subject",
                        "Grüße 😀",
                        "body",
                        "1 < <2>\n.\nß",
                        "html",
                        ""));
        assertThat(mail.get("headers").toString()).contains("Büro, Süd").doesNotContain("hidden");
        assertThat(server.getReceivedMessages()).hasSize(4);
    }

    @Test
    void valuesInHtmlAreEscapedUnlessTheyAreTheWholeOfIt() throws Exception {
        String value = "<i>\"a\" & 'b'</i>";
        String escaped = "<b>&lt;i&gt;&quot;a&quot; &amp; &#39;b&#39;&lt;/i&gt;</b>";

        send("body", "<b>{{ x }}</b>", "html", true).with("x", value).run();
        send("body", "so {{ x }}", "html", "<b>{{ x }}</b>").with("x", value).run();
        send("body", "{{ x }}\n", "html", true).with("x", value).run();
        send("body", "<b>", "html", false).run();

        assertThat(messages())
                .extracting("html", "body")
                .containsExactly(
                        tuple(escaped, value),
                        tuple(escaped, "so " + value),
                        tuple(value, "\"a\" & 'b'"),
                        tuple("", "<b>"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"to", "cc", "bcc", "from", "subject"})
    void aLineBreakInAHeaderIsRefused(String param) {
        assertThat(send(param, "a@example.com\r\nBcc: b@example.com").failure())
                .hasMessageStartingWith(param + " holds a line break");
        assertThat(server.getReceivedMessages()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"nobody", "a@", "a@b@c", "a@example.com b@example.com <", "ü@example.com", " "})
    void whatIsNoAddressIsRefused(String to) {
        assertThat(send("to", to).failure())
                .hasMessageStartingWith("to ")
                .matches(e -> !((ActionException) e).isRetryable());
    }

    @Test
    void aRelayNeedsNoSignInButASender() throws Exception {
        credential.keySet().removeAll(Set.of("username", "password"));

        assertThat(send().failure()).hasMessageContaining("give from");
        credential.put("from", "Robot <robot@example.com>");
        send().run();

        assertThat(server.getReceivedMessages()[0].getHeader("From", "")).isEqualTo("Robot <robot@example.com>");
    }

    @ParameterizedTest
    @CsvSource({"550, false", "451, true"})
    void aRefusedRecipientIsNamedAndOnlyAPassingRefusalIsRetried(int code, boolean retryable) throws Exception {
        try (ServerSocket relay = listen()) {
            Future<Map<String, Object>> result = send().start();
            try (Socket peer = relay.accept()) {
                peer.getOutputStream()
                        .write(LoopbackServer.utf8(
                                "220 hi\r\n250 hi\r\n250 ok\r\n" + code + " not here\r\n250 reset\r\n250 ok\r\n"));

                assertThatThrownBy(result::get)
                        .cause()
                        .hasMessageEndingWith("refused desk@example.com: " + code + " not here")
                        .matches(e -> ((ActionException) e).isRetryable() == retryable);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"true, none", "false, none", "true, implicit", "false, implicit"})
    void aSilentServerDoesNotHoldUpAStop(boolean sending, String tls) throws Exception {
        try (ServerSocket silent = listen()) {
            credential.put("tls", tls);
            StepCall call = sending ? send() : receive();
            Future<Map<String, Object>> result = call.start();
            try (Socket peer = silent.accept()) {
                call.stop();

                await().dontCatchUncaughtExceptions().pollDelay(Duration.ZERO).until(result::isDone);
                assertThatThrownBy(result::get).hasMessageContaining("127.0.0.1:" + peer.getLocalPort());
            }
        }
    }

    private ServerSocket listen() throws IOException {
        ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        credential.remove("smtp_port");
        credential.put("port", String.valueOf(socket.getLocalPort()));
        return socket;
    }

    @Test
    void aValueInANameOrInAPartOfAnAddressAddsNoRecipient() throws Exception {
        String value = "other@example.org, \"Ann\"";

        send("to", "{{ x }} <" + USER + ">").with("x", value).run();
        send("to", "\"Dear {{ x }}\" <" + USER + ">").with("x", value).run();

        assertThat(messages()).extracting("to").containsExactly(List.of(USER), List.of(USER));
        assertThat(send("to", "{{ x }}@example.com")
                        .with("x", "other@example.org ann")
                        .failure())
                .hasMessageContaining("placed in an address");
        assertThat(send("to", List.of(value + " <" + USER + ">")).failure())
                .hasMessageContaining("more than one address");
        assertThat(server.getReceivedMessages()).hasSize(2);
    }

    @Test
    void aWholePlaceholderMayGiveSeveralRecipients() throws Exception {
        send("to", "{{ x }}").with("x", List.of(USER, "b@example.com")).run();
        send("to", "{{ x }}").with("x", USER + ", b@example.com").run();

        assertThat(messages()).extracting("to").hasSize(2).containsOnly(List.of(USER, "b@example.com"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "=?utf-8?q?other=0D=0Atext?=",
                "Grüße =?utf-8?b?eA==?= and a long tail of 😀😀😀😀😀😀😀😀😀😀😀😀"
            })
    void aSubjectOrANameThatLooksEncodedIsShownAsItWasTyped(String text) throws Exception {
        send("subject", text, "cc", "\"{{ name }}\" <c@example.com>")
                .with("name", text)
                .run();

        MimeMessage received = server.getReceivedMessages()[0];
        assertThat(received.getSubject()).isEqualTo(text);
        assertThat(InternetAddress.parse(received.getHeader("Cc", null))[0].getPersonal())
                .isEqualTo(text);
        assertThat(received.getHeader("Subject", null).lines()).allMatch(line -> line.length() <= 76);
        assertThat(subjects()).containsExactly(text);
    }
}
