package dev.mantle.domain.charset;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextDecoderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            iso-8859-1      | 9335208094               | “5 €”
            Latin1          | 93e994                   | “é”
            us-ascii        | 9335208094               | “5 €”
            us-ascii        | c3a9                     | é
            iso-8859-9      | 80f0                     | €ğ
            tis-620         | 80a1                     | €ก
            iso-8859-8-i    | f9ece5ed                 | שלום
            latin6          | afbf                     | Ŋŋ
            iso-8859-14     | d0f0                     | Ŵŵ
            macintosh       | 8e                       | é
            x-mac-cyrillic  | 8fa2                     | ПҐ
            gb2312          | e94680                   | 镕€
            hz-gb-2312      | 7e7b56504e447e7d7e7e     | 中文~
            big5            | a3e1f9d69def             | €碁嘅
            ks_c_5601-1987  | 8c63                     | 똠
            shift_jis       | 8740878a                 | ①㈱
            cp932           | 87405c                   | ①\\
            euc-jp          | ada1fce28eb18fb0a141     | ①髙ｱ丂A
            iso-2022-jp     | 1b24422d212d6a1b2842     | ①㈱
            csISO2022JP     | 1b2849311b24427c621b2842 | ｱ髙
            iso-2022-kr     | 1b2429430e47510f         | 한
            utf-7           | 2b414f6b2d312b2d2b4a6a6f | é1+☺
            unicode-1-1-utf-7 | 2b324433654141212d     | 😀!-
            utf-16          | 4100e900                 | Aé
            utf-16          | 004100e9                 | Aé
            ibm850          | 82                       | é
            """)
    void aLabelMeansWhatSendersMeanByIt(String label, String hex, String text) {
        assertThat(decoder(label).decodeStrictly(HexFormat.of().parseHex(hex))).contains(text);
    }

    @Test
    void anUnknownOrMalformedLabelHasNoDecoder() {
        assertThat(Stream.of("", "x-unknown", "a b", "?").map(TextDecoder::forLabel))
                .allMatch(Optional::isEmpty);
    }

    @Test
    void windows1252HasACharacterForEveryByte() {
        assertThat(decoder("iso-8859-1").decodeStrictly(bytes("\u0081\u009D"))).contains("\u0081\u009D");
    }

    @ParameterizedTest
    @ValueSource(strings = {"utf-8", "shift_jis", "euc-jp", "euc-kr", "gbk", "big5"})
    void aStrayLeadByteIsInvalidAndDoesNotTakeTheNextCharacter(String label) {
        assertThat(decoder(label).decode(bytes("\u00E3\"a"))).isEqualTo("\uFFFD\"a");
        assertThat(decoder(label).decodeStrictly(bytes("\u00E3\"a"))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"utf-7", "hz-gb-2312", "iso-2022-jp", "iso-2022-kr", "euc-jp", "utf-16", "gbk", "big5"})
    void damagedInputStillKeepsWhatCameBeforeIt(String label) {
        Random random = new Random(1);
        byte[] start = label.equals("utf-16") ? new byte[] {-1, -2, 'a', 0} : bytes("a");
        byte[] alphabet = bytes("+-~{}\u001B$(BID!A\r\n\u000E\u008E\u008F\u00A1\u00D8\u00FE");
        for (int round = 0; round < 500; round++) {
            byte[] input = Arrays.copyOf(start, start.length + random.nextInt(12));
            for (int i = start.length; i < input.length; i++) {
                input[i] = alphabet[random.nextInt(alphabet.length)];
            }
            assertThat(TextDecoder.withoutByteOrderMark(decoder(label).decode(input)))
                    .startsWith("a");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            text/plain; charset="koi8-r"                  | \u00F0                                                | П
            text/plain; name="charset=big5"; charset=koi8-r | \u00F0                                              | П
            text/plain; charset=koi8-r                    | \u00EF\u00BB\u00BF\u00C3\u00A9                        | é
            text/plain; charset=nonsense                  | \u00E9                                                | é
            text/plain                                    | <meta charset=koi8-r>\u00E9                           | é
            text/html                                     | <META CHARSET='koi8-r'/>\u00F0                        | П
            text/html; charset=us-ascii                   | <meta charset=koi8-r>\u00F0                           | П
            text/html; charset=latin1                     | <meta charset=koi8-r>\u00E9                           | é
            text/html | <meta http-equiv=Content-Type content="text/html; charset=koi8-r">\u00F0                  | П
            text/html | <!-- <meta charset=big5> --><meta name=a content="charset=big5"><meta charset=koi8-r>\u00F0 | П
            text/html                                     | <meta charset=latin1>\u00C3\u00A9                     | >é
            text/html                                     | <meta charset=utf-16>\u00E9                           | >é
            application/rss+xml                           | <?xml version="1.0" encoding="koi8-r"?>\u00F0         | П
            text/plain                                    | a\u001B$B-!\u001B(B                                   | a①
            text/plain                                    | \u00C3\u00A9\u001B$B-!\u00C3\u00A9                    | B-!é
            text/plain; encoding=koi8-r                   | \u00F0                                                | П
            text/xml                                      | <!-- a --><?xml version="1.0" encoding="koi8-r"?>\u00F0 | П
            text/plain; charset="koi8-r                   | \u00F0                                                | П
            text/plain; charset=\\"koi8-r\\"                | \u00F0                                                | П
            text/plain; charset="koi8-r;"                 | \u00F0                                                | П
            text/html                                     | <meta content="text/html; charset=koi8-r">\u00F0      | П
            """)
    void aDocumentIsReadByItsMarkThenItsTypeThenItsMarkup(String type, String content, String end) {
        assertThat(TextDecoder.decodeDocument(bytes(content), type))
                .endsWith(end)
                .doesNotContain("\uFEFF");
    }

    private static TextDecoder decoder(String label) {
        return TextDecoder.forLabel(label).orElseThrow();
    }

    private static byte[] bytes(String latin1) {
        return latin1.getBytes(StandardCharsets.ISO_8859_1);
    }
}
