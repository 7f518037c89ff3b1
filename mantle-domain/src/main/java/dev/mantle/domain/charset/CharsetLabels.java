package dev.mantle.domain.charset;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Maps a charset's label to the charset that senders mean by it. */
final class CharsetLabels {
    /**
     * Each line has a charset's name, and then the labels for it that the JVM lacks or takes for a narrower charset.
     * Labels are written without punctuation. The JVM's aliases of a label lead to the same line.
     */
    private static final Map<String, String> BY_LABEL = index("""
            UTF-8 utf8 unicode11utf8 unicode20utf8 xunicode20utf8 utf8mb4 cp65001
            UTF-7 utf7 csutf7 unicode11utf7 csunicode11utf7 unicode20utf7 xunicode20utf7
            UTF-16 utf16 unicode csunicode ucs2 iso10646ucs2
            UTF-16BE unicodefffe
            UTF-16LE unicodefeff
            US-ASCII usascii
            ISO-8859-2 iso88592
            ISO-8859-3 iso88593
            ISO-8859-4 iso88594
            ISO-8859-5 iso88595
            ISO-8859-6 iso88596 iso88596e iso88596i csiso88596e csiso88596i
            ISO-8859-7 iso88597
            ISO-8859-8 iso88598 iso88598e iso88598i csiso88598e csiso88598i visual logical
            ISO-8859-10 iso885910 csisolatin6 isoir157 l6 latin6
            ISO-8859-13 iso885913
            ISO-8859-14 iso885914 l8 latin8
            ISO-8859-15 iso885915
            KOI8-R koi
            KOI8-U koi8ru
            x-MacRoman macintosh csmacintosh mac xmacroman
            x-MacUkraine xmaccyrillic xmacukrainian
            x-windows-874 dos874 cp874 iso885911 xiso885911 tis620
            windows-1250 xcp1250 cp1250
            windows-1251 xcp1251 cp1251 win1251
            windows-1252 xcp1252 cp1252 iso88591 latin1
            windows-1253 xcp1253
            windows-1254 xcp1254 iso88599
            windows-1255 xcp1255
            windows-1256 xcp1256
            windows-1257 xcp1257
            windows-1258 xcp1258
            GB18030 gbk xgbk gb2312 gb231280 csgb2312 csiso58gb231280 isoir58 chinese
            HZ-GB-2312 hzgb2312
            ISO-2022-CN iso2022cnext
            x-MS950-HKSCS big5 cnbig5 xxbig5 cp950
            EUC-JP eucjp cp51932
            ISO-2022-JP iso2022jp iso2022jp1 iso2022jpms cp50220 cp50221
            windows-31j shiftjis cp932
            x-windows-949 euckr csksc56011987 isoir149 korean ksc56011989 cp949
            x-user-defined xuserdefined
            """);

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.:+-]*");

    private CharsetLabels() {}

    /** The name of one of the JVM's charsets, or of one that {@link TextDecoder} decodes itself. */
    static Optional<String> resolve(String written) {
        String label = written.strip();
        if (!NAME.matcher(label).matches()) {
            return Optional.empty();
        } else if (BY_LABEL.containsKey(key(label))) {
            return Optional.ofNullable(BY_LABEL.get(key(label)));
        }
        return Optional.of(label)
                .filter(Charset::isSupported)
                .map(alias -> Charset.forName(alias).name())
                .map(name -> BY_LABEL.getOrDefault(key(name), name));
    }

    private static String key(String label) {
        return label.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    private static Map<String, String> index(String table) {
        Map<String, String> names = new HashMap<>();
        table.lines()
                .map(line -> List.of(line.split(" ", -1)))
                .forEach(words -> words.subList(1, words.size()).forEach(label -> names.put(label, words.get(0))));
        return Map.copyOf(names);
    }
}
