package dev.mantle.domain.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Decides whether a decimal number in data can be a double, or must stay text so that no digit is lost. */
public final class Decimals {
    /** Every decimal with this many significant digits survives the trip through a double. */
    private static final int ALWAYS_EXACT_DIGITS = 15;

    /** No double needs more digits than this to be printed. */
    private static final int MAX_DOUBLE_DIGITS = 17;

    private static final int CENT_PLACES = 2;

    /** BigDecimal takes quadratic time to read a text, which may be padded with any number of zeros. */
    private static final int MAX_COMPARED_LENGTH = 1000;

    private Decimals() {}

    /**
     * Whether the text is an ordinary printed double. Some printers, such as RapidJSON's, give a 17th digit that is not
     * the nearest, so that digit is compared only where it is a unit or a cent.
     *
     * @param text a valid decimal number, with or without an exponent
     * @param nearest the double that it parses to
     */
    public static boolean fitsDouble(String text, double nearest) {
        int digits = significantDigits(text);
        if (digits == 0) {
            return true;
        } else if (digits > MAX_DOUBLE_DIGITS || nearest == 0 || !Double.isFinite(nearest)) {
            return false;
        }
        double magnitude = Math.abs(nearest);
        if (magnitude < Double.MIN_NORMAL) {
            return roundsTo(text, nearest, digits);
        }
        boolean endsInUnitsOrCents =
                magnitude < Math.pow(10, MAX_DOUBLE_DIGITS) && magnitude >= Math.pow(10, digits - 1 - CENT_PLACES);
        return digits <= ALWAYS_EXACT_DIGITS || !endsInUnitsOrCents || roundsTo(text, nearest, digits);
    }

    /** A double that lies halfway between two texts may be printed as either. */
    private static boolean roundsTo(String text, double nearest, int digits) {

        if (text.length() > MAX_COMPARED_LENGTH) {
            return false;
        }
        BigDecimal written = new BigDecimal(text);
        BigDecimal held = new BigDecimal(nearest);
        return held.round(new MathContext(digits, RoundingMode.HALF_UP)).compareTo(written) == 0
                || held.round(new MathContext(digits, RoundingMode.HALF_DOWN)).compareTo(written) == 0;
    }

    /** Counts from the first digit that is not zero to the last. */
    private static int significantDigits(String text) {
        int seen = 0;
        int significant = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == 'e' || c == 'E') {
                break;
            } else if (c >= '1' && c <= '9') {
                significant = ++seen;
            } else if (c == '0' && seen > 0) {
                seen++;
            }
        }
        return significant;
    }
}
