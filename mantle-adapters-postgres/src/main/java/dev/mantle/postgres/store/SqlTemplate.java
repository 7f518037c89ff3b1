package dev.mantle.postgres.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A long statement, kept whole in a {@code .sql} file beside this class. Comments and indents are not sent to the server.
 *
 * <ul>
 *   <li>{@code @name(column type, ...)} stands for the {@link BatchRows} of that name.
 *   <li>The lines between {@code -- if name} and {@code -- end} are left out when that part's shape is 0. So is a single
 *       line that ends in {@code -- if name}. Names can be joined by {@code and}.
 *   <li>The lines between {@code -- define name} and {@code -- end} are inserted wherever {@code @name} stands.
 * </ul>
 *
 * <p>Blocks do not nest.
 */
record SqlTemplate(String text) {
    private static final Pattern REFERENCE = Pattern.compile("@(\\w+)(?:\\(([^)]*)\\))?");

    static SqlTemplate load(String file) {
        try (InputStream resource = requireNonNull(SqlTemplate.class.getResourceAsStream(file), file)) {
            return new SqlTemplate(new String(resource.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** @param shapes the {@linkplain BatchRows#shape shape} of each part that the file names */
    NamedSql render(Map<String, Integer> shapes) {
        Map<String, StringBuilder> definitions = new HashMap<>();
        StringBuilder statement = new StringBuilder();
        StringBuilder target = statement;
        boolean inOmittedBlock = false;
        for (String line : text.lines().toList()) {
            int commentStart = line.indexOf("--");
            String code = (commentStart < 0 ? line : line.substring(0, commentStart)).strip();
            String comment =
                    commentStart < 0 ? "" : line.substring(commentStart + 2).strip();
            boolean omitted = comment.startsWith("if ") && !allPresent(comment.substring("if ".length()), shapes);
            if (!code.isEmpty()) {
                if (!inOmittedBlock && !omitted) {
                    target.append(code).append('\n');
                }
            } else if (omitted) {
                inOmittedBlock = true;
            } else if (comment.startsWith("define ")) {
                target = new StringBuilder();
                definitions.put(comment.substring("define ".length()), target);
            } else if (comment.equals("end")) {
                target = statement;
                inOmittedBlock = false;
            }
        }
        return NamedSql.of(REFERENCE
                .matcher(statement)
                .replaceAll(reference -> Matcher.quoteReplacement(expand(reference, definitions, shapes))));
    }

    private static String expand(
            MatchResult reference, Map<String, StringBuilder> definitions, Map<String, Integer> shapes) {
        String name = reference.group(1);
        if (reference.group(2) == null) {
            return named(name, definitions).toString().strip();
        }
        List<String> columns =
                Stream.of(reference.group(2).split(",", -1)).map(String::strip).toList();
        return new BatchRows(name, columns).select(named(name, shapes));
    }

    private static boolean allPresent(String condition, Map<String, Integer> shapes) {
        return Stream.of(condition.split(" and ", -1)).allMatch(name -> named(name, shapes) != 0);
    }

    private static <T> T named(String name, Map<String, T> values) {
        T value = values.get(name);
        if (value == null) {
            throw new IllegalArgumentException("the SQL template names \"" + name + "\", which is not defined");
        }
        return value;
    }
}
