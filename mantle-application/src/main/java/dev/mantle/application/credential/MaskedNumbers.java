package dev.mantle.application.credential;

/** Puts quotes round the numbers in JSON text that masking has made unreadable. */
final class MaskedNumbers {
    private static final String NUMBER_CHARACTERS = "-+.0123456789eE*";

    private MaskedNumbers() {}

    static String quote(String json) {
        StringBuilder mended = new StringBuilder(json.length());
        for (int start = 0, end; start < json.length(); start = end) {
            boolean string = json.charAt(start) == '"';
            end = string ? endOfString(json, start) : endOfNumber(json, start);
            String token = json.substring(start, end);
            mended.append(!string && token.contains(SecretMask.MASK) ? '"' + token + '"' : token);
        }
        return mended.toString();
    }

    private static int endOfString(String json, int start) {
        int at = start + 1;
        while (at < json.length() && json.charAt(at) != '"') {
            at += json.charAt(at) == '\\' ? 2 : 1;
        }
        return Math.min(at + 1, json.length());
    }

    /** A character that begins no number is a token by itself. */
    private static int endOfNumber(String json, int start) {
        int at = start;
        while (at < json.length() && NUMBER_CHARACTERS.indexOf(json.charAt(at)) >= 0) {
            at++;
        }
        return Math.max(at, start + 1);
    }
}
