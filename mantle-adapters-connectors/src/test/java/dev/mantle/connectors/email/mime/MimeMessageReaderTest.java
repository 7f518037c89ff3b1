package dev.mantle.connectors.email.mime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.connectors.StepCall;
import dev.mantle.domain.mail.MailMessage;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MimeMessageReaderTest {
    private static final Instant RECEIVED = Instant.parse("2026-03-25T08:00:00Z");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            =?ISO-8859-1?Q?Gr=FC=DFe_=80?= aus Köln                 | Grüße € aus Köln
            Re:=?utf-8?B?R3LD?=  =?UTF-8?b?vMOfZQ?=!                | Re:Grüße!
            =?koi8-r?Q?=F0=D2=C9?= =?utf-8?Q?=D0=B2=D0=B5=D1=82?=   | Привет
            =?iso-2022-jp?B?GyRCRnxLXBsoQg==?=                      | 日本
            =?x-unknown?Q?caf=C3=A9?=                               | café
            =?utf-8?Q?a=0D=0ABcc:_b?=                               | a Bcc: b
            cafÃ© =? $1                                             | café =? $1
            """)
    void aSubjectIsReadable(String written, String subject) {
        assertThat(read("Subject: " + written + "\n\n").fields()).containsEntry("subject", subject);
    }

    @Test
    void addressesAreBareAndANameCannotPassForOne() {
        MailMessage mail = read("""
                From: =?utf-8?Q?=3Cboss=40example.com=3E?= <real@example.net>
                To: Desk, Front <desk@example.com>, team: a@example.com,
                 "B" <b@example.com>;
                Cc: undisclosed-recipients:;
                Date: Tue, 24 Mar 2026 20:00:00 +0100 (CET)
                Message-Id:  <1@example.net>

                """);

        assertThat(mail.fields())
                .containsAllEntriesOf(Map.of(
                        "from",
                        "real@example.net",
                        "sender",
                        "real@example.net",
                        "to",
                        List.of("desk@example.com", "a@example.com", "b@example.com"),
                        "cc",
                        List.of(),
                        "date",
                        "2026-03-24T19:00:00Z",
                        "message_id",
                        "<1@example.net>"));
    }

    @Test
    void htmlAloneGivesTextWithItsLinesAndLinks() {
        MailMessage mail = read("""
                Content-Type: text/html; charset=windows-1252
                Content-Transfer-Encoding: quoted-printable

                <html><head><title>x</title><style>p {}</style></head><body><p>Caf=E9 &amp;
                  <b>more</b></p><div>a<br>b</div><table><tr><td>1</td><td>2</td></tr></table>
                <script>x()</script><a href=3D"https://example.com/pay">Pay</a></body></html>""");

        assertThat(mail.fields()).containsEntry("body", "Café & more\n\na\nb\n1 2\nPay (https://example.com/pay)");
    }

    @Test
    void attachmentsAreListedAndKeptOutOfTheText() {
        MailMessage mail = read("""
                Content-Type: multipart/mixed; boundary=a

                --a
                Content-Type: multipart/alternative; boundary=b

                --b
                Content-Transfer-Encoding: 8-bit

                naïve
                --b
                Content-Type: text/html

                <p>rich</p>
                --b--
                --a
                Content-Type: text/plain
                Content-Disposition: attachment; filename*=UTF-8''%C3%BCber.txt
                Content-Transfer-Encoding: base64

                aGVsbG8=
                --a
                Content-Type: application/pdf; name=two words.pdf

                %PDF
                --a--
                """);

        assertThat(mail.fields())
                .containsAllEntriesOf(Map.of(
                        "body",
                        "naïve",
                        "html",
                        "<p>rich</p>",
                        "attachments",
                        List.of(
                                Map.of("name", "über.txt", "type", "text/plain", "size", 5L),
                                Map.of("name", "two words.pdf", "type", "application/pdf", "size", 4L))));
    }

    @Test
    void aMissingIdIsMadeFromTheContentAndAMissingDateIsTheTimeOfArrival() {
        Map<String, Object> fields = read("Subject: a\n\none").fields();

        assertThat(fields).containsEntry("date", RECEIVED.toString());
        assertThat(fields.keySet())
                .containsExactlyInAnyOrderElementsOf(
                        MailMessage.FIELDS.stream().map(Map.Entry::getKey).toList());
        assertThat(fields.get("message_id"))
                .isEqualTo(read("Subject: a\n\none").fields().get("message_id"))
                .isNotEqualTo(read("Subject: a\n\ntwo").fields().get("message_id"));
    }

    @Test
    void aMessageThatCannotBeReadKeepsItsHeaders() {
        String nested = IntStream.range(0, 40)
                .mapToObj("Content-Type: multipart/mixed; boundary=b%1$d_\n\n--b%1$d_\n"::formatted)
                .collect(Collectors.joining());

        assertThat(read("Subject: a\nContent-Type: multipart/mixed; boundary=x\n\nno parts"))
                .matches(mail -> mail.problem().contains("boundary")
                        && mail.fields().get("subject").equals("a"));
        assertThat(read(nested + "\ntext").problem()).contains("30 levels");
    }

    /** Each character stands for one byte. */
    private static MailMessage read(String message) {
        byte[] bytes = message.replace("\n", "\r\n").getBytes(StandardCharsets.ISO_8859_1);
        return new MimeMessageReader(StepCall.JSON)
                .read(
                        new FetchedMessage(new ByteArrayInputStream(bytes), RECEIVED, List.of(), null),
                        Map.of("uid", 1L, "uid_validity", 1L, "folder", "INBOX", "mailbox", "mine"));
    }
}
