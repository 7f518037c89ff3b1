package dev.mantle.application.expression;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** RE2/J writes counted repeats out without a limit, so a short pattern with nested ones can fill the heap. */
public final class PatternSize {
    private static final int MAX_PROGRAM_SIZE = 5_000;
    private static final int MAX_GROUP_DEPTH = 100;

    private PatternSize() {}

    public static boolean isTooLarge(String regex) {
        Deque<Long> enclosing = new ArrayDeque<>();
        long size = 0;
        long atom = 0;
        int at = 0;
        while (at < regex.length() && size <= MAX_PROGRAM_SIZE && enclosing.size() <= MAX_GROUP_DEPTH) {
            char c = regex.charAt(at);
            int end = endOfToken(regex, at);
            if (c == '(') {
                enclosing.push(size);
            } else if (c == ')' && !enclosing.isEmpty()) {
                atom = size - enclosing.pop();
            } else if (c == '{' && end > at + 1) {
                long repeated = atom * Math.max(1, largestCount(regex.substring(at + 1, end - 1)));
                size += repeated - atom;
                atom = repeated;
            } else {
                atom = 1;
                size += regex.startsWith("\\Q", at) ? end - at : 1;
            }
            at = end;
        }
        return size > MAX_PROGRAM_SIZE || enclosing.size() > MAX_GROUP_DEPTH;
    }

    private static int endOfToken(String regex, int start) {
        int at = start + 1;
        if (regex.startsWith("\\Q", start)) {
            int end = regex.indexOf("\\E", at);
            return end < 0 ? regex.length() : end + 2;
        } else if (regex.startsWith("\\x{", start)) {
            return Math.max(regex.indexOf('}', start), at) + 1;
        } else if (regex.charAt(start) == '\\') {
            return at + 1;
        } else if (regex.charAt(start) == '{') {
            int end = regex.indexOf('}', start);
            return end > 0 && end - start < 12 && regex.substring(at, end).matches("\\d{1,4}(,\\d{0,4})?")
                    ? end + 1
                    : at;
        } else if (regex.charAt(start) == '[') {
            at += regex.startsWith("^", at) ? 1 : 0;
            do {
                int named = regex.startsWith("[:", at) ? regex.indexOf(":]", at) : -1;
                at = named > 0 ? named + 2 : at + (regex.startsWith("\\", at) ? 2 : 1);
            } while (at < regex.length() && regex.charAt(at) != ']');
            return at + 1;
        }
        return at;
    }

    private static int largestCount(String counts) {
        return Arrays.stream(counts.split(","))
                .mapToInt(Integer::parseInt)
                .max()
                .orElse(1);
    }
}
