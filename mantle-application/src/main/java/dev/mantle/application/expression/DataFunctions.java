package dev.mantle.application.expression;

import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The functions that write any value as text, or read one from text. */
final class DataFunctions {
    private final Json json;

    DataFunctions(Json json) {
        this.json = json;
    }

    List<FunctionOverload> overloads() {
        return List.of(
                FunctionOverload.of("raw", Object.class, (value, run) -> value),
                FunctionOverload.of("toString", Object.class, this::text),
                FunctionOverload.of(
                        "string",
                        Double.class,
                        (number, run) -> Double.isFinite(number) ? text(number, run) : number.toString()),
                FunctionOverload.of("urlEncode", Object.class, (value, run) -> urlEncode(text(value, run), run)),
                FunctionOverload.of(
                        "jsonEncode",
                        Object.class,
                        (value, run) -> charged(json.write(CelValues.toPlain(value, run)), run)),
                FunctionOverload.of("jsonDecode", String.class, this::decode));
    }

    private String text(Object value, EvaluationContext evaluation) {
        return charged(Values.text(CelValues.toPlain(value, evaluation), json), evaluation);
    }

    private Object decode(String text, EvaluationContext evaluation) {
        evaluation.charge(text.length() / 2);
        try {
            return CelValues.of(json.read(text));
        } catch (InvalidInputException e) {
            throw new EvaluationError("jsonDecode() cannot read its text", e.getMessage());
        }
    }

    /** URLEncoder writes forms, which differ from a URL's components in three characters. */
    private static String urlEncode(String text, EvaluationContext evaluation) {
        String form = charged(URLEncoder.encode(text, StandardCharsets.UTF_8), evaluation);
        return form.replace("+", "%20").replace("*", "%2A").replace("%7E", "~");
    }

    private static String charged(String text, EvaluationContext evaluation) {
        evaluation.chargeForWriting(text.length());
        return text;
    }
}
