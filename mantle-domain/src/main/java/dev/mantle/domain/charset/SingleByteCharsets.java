package dev.mantle.domain.charset;

/** Decodes the single-byte charsets that browsers have and the JVM lacks. */
final class SingleByteCharsets {
    /** The tables start at this byte. Below it, a byte is its own code point. */
    private static final int FIRST_IN_TABLE = 0xA0;

    private static final String NORDIC =
            "\u00A0ĄĒĢĪĨĶ§ĻĐŠŦŽ\u00ADŪŊ°ąēģīĩķ·ļđšŧž―ūŋĀÁÂÃÄÅÆĮČÉĘËĖÍÎÏÐŅŌÓÔÕÖŨØŲÚÛÜÝÞßāáâãäåæįčéęëėíîïðņōóôõöũøųúûüýþĸ";
    private static final String CELTIC =
            "\u00A0Ḃḃ£ĊċḊ§Ẁ©ẂḋỲ\u00AD®ŸḞḟĠġṀṁ¶ṖẁṗẃṠỳẄẅṡÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏŴÑÒÓÔÕÖṪØÙÚÛÜÝŶßàáâãäåæçèéêëìíîïŵñòóôõöṫøùúûüýŷÿ";

    private SingleByteCharsets() {}

    static void decode(String name, byte[] bytes, DecodedText text) {
        String table = name.equals("ISO-8859-10") ? NORDIC : CELTIC;
        for (byte b : bytes) {
            int code = b & 0xFF;
            if (name.equals("x-user-defined")) {
                text.append((char) (code < 0x80 ? code : 0xF700 + code));
            } else {
                text.append(code < FIRST_IN_TABLE ? (char) code : table.charAt(code - FIRST_IN_TABLE));
            }
        }
    }
}
