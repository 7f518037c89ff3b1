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
import org.junit.jupiter.params.provider.ValueSource;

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

        assertThat(read("Subject: a\n" + nested + "\ntext"))
                .matches(mail -> mail.problem().contains("30 levels")
                        && mail.fields().get("subject").equals("a"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "multipart/mixed; boundary=----=_Part_1",
                "multipart/mixed;\n\tBOUNDARY = ----=_Part_1 ; charset=x;;",
                "Multipart/Mixed boundary=\"----=_Part_1",
                "multipart/mixed; boundary='----=_Part_1'",
                "multipart/related; type=text/html; start=<a@b>; boundary=\"----=_Part_1\"",
                "multipart/mixed (a comment); boundary=----=_Part_1 (another)",
                "multipart/mixed; boundary=wrong",
                "multipart/mixed"
            })
    void aMalformedMultipartHeaderStillGivesTheParts(String type) {
        MailMessage mail = read("Content-Type: " + type + "\n\npreamble\n------=_Part_1\n\none\n------=_Part_1\n"
                + "Content-Type: image/png\n\npng\n------=_Part_1--\n");
        assertThat(mail.fields())
                .containsEntry("body", "one")
                .containsEntry("attachments", List.of(Map.of("name", "", "type", "image/png", "size", 3L)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            multipart/mixed; boundary=x           | 7bit              | no parts~--Bob                  | no parts~--Bob
            multipart/mixed; boundary=x           | 7bit              | --x~~never closed               | never closed
            text/plain charset=koi8-r             | 8bit              | ÄÁ                              | да
            text/plain; charset=koi8-r (Russian)  | Quoted-Printable; | =C4=C1                          | да
            text/plain; charset=koi8-r format=flowed | 8bit           | ÄÁ                              | да
            text/plain; charset=iso-2022-jp       | quoted-printable  | =1B$B-!-j=1B(B                  | ①㈱
            text/plain; charset=utf-7             | 7bit              | caf+AOk-                        | café
            text/html                             | 8bit              | <meta charset=koi8-r><p>ÄÁ      | да
            text/plain                            | base64            | aGVs!bG8                        | hello
            text/plain                            | base64            | aGU=~bGxv~aA=~-- ~List footer   | helloh
            """)
    void damagedOrUnusualTextIsReadable(String type, String encoding, String content, String body) {
        MailMessage mail = read("Content-Type: %s\nContent-Transfer-Encoding: %s\n\n%s"
                .formatted(type, encoding, content.replace('~', '\n')));
        assertThat(mail.fields()).containsEntry("body", body.replace('~', '\n'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            filename*=iso-8859-1''5%20%80.pdf; filename=other                  | 5 €.pdf
            filename*1*=%A9; filename*0*=utf-8'fr'caf%C3; filename*2=" 1%41"   | café 1%41
            filename="=?utf-8?Q?caf=C3=A9?=.pdf"                               | café.pdf
            filename==?utf-8?Q?caf=C3=A9.pdf?=                                 | café.pdf
            filename="a; \\"b\\".pdf"; size=3                                  | a; "b".pdf
            filename=report (1) a=b.pdf                                        | report (1) a=b.pdf
            """)
    void anAttachmentsNameIsReadable(String parameters, String name) {
        assertThat(read("Content-Disposition: attachment; " + parameters + "\n\nabc")
                        .fields())
                .containsEntry("attachments", List.of(Map.of("name", name, "type", "text/plain", "size", 3L)));
    }

    /** Each character stands for one byte. */
    private static MailMessage read(String message) {
        byte[] bytes = message.replace("\n", "\r\n").getBytes(StandardCharsets.ISO_8859_1);
        return new MimeMessageReader(StepCall.JSON)
                .read(
                        new FetchedMessage(new ByteArrayInputStream(bytes), RECEIVED, List.of(), null),
                        Map.of("uid", 1L, "uid_validity", 1L, "folder", "INBOX", "mailbox", "mine"));
    }

    @Test
    void theKeyThatRelease1GaveAMessageCanStillBeComputed() {
        MailMessage mail = read(
                "Message-ID: <1@a>\nContent-Type: multipart/mixed; boundary=b\n\n--b\nContent-Type: image/png\n\none\n--b--\n");

        assertThat(mail.digestWithoutAttachmentContent(StepCall.JSON))
                .isEqualTo("5d7f3e0d5f2b7ffe55f391c0a617e5cd877866a0b76655c25fbef34fe5448742")
                .isNotEqualTo(mail.digest(StepCall.JSON));
    }
}
