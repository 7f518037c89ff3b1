package dev.mantle.connectors.ai.agent;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.connectors.ai.chat.LenientJson;
import dev.mantle.connectors.ai.chat.TokenUsage;
import dev.mantle.domain.value.Json;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The supported coding agents. Each gets its prompt on standard input, which has no length limit and is never read as a
 * flag.
 */
public enum CodingAgent {
    CLAUDE(List.of("--print", "--output-format", "json"), List.of(), "ANTHROPIC_API_KEY", false) {
        @Override
        void read(LenientJson event, AgentRunResult report, Json json) {
            // With --verbose the result is the last of a list.
            event.items().forEach(inner -> read(inner, report, json));
            if (!event.hasType("result")) {
                return;
            }
            // Only modelUsage includes subagents. It is missing in old versions, and may be empty after a crash.
            TokenUsage all = event.get("modelUsage").members().values().stream()
                    .map(LenientJson::new)
                    .map(model -> new TokenUsage(
                            model.get("inputTokens").count()
                                    + model.get("cacheCreationInputTokens").count()
                                    + model.get("cacheReadInputTokens").count(),
                            model.get("outputTokens").count()))
                    .reduce(TokenUsage.NONE, TokenUsage::plus);
            report.usage = all.total() > 0 ? all : TokenUsage.ofAnthropic(event.get("usage"));
            report.permissionDenials =
                    event.get("permission_denials").value() instanceof List<?> denials ? denials : null;
            if (event.get("is_error").isTrue() || event.get("subtype").text().startsWith("error")) {
                String errors = event.get("errors").items().stream()
                        .map(LenientJson::text)
                        .collect(Collectors.joining("; "));
                report.failure = errors.isEmpty() ? event.firstText("result", "subtype") : errors;
            } else {
                LenientJson structured = event.get("structured_output");
                report.answer = structured.isPresent()
                        ? json.write(structured.value())
                        : event.get("result").text();
            }
        }
    },

    CODEX(List.of("exec", "--json"), List.of("-"), "CODEX_API_KEY", true) {
        @Override
        void read(LenientJson event, AgentRunResult report, Json json) {
            if (event.hasType("item.completed") && event.get("item").hasType("agent_message")) {
                report.answer = event.get("item").get("text").text();
            } else if (event.hasType("turn.completed")) {
                // The program recovered from any earlier error, such as a lost connection.
                report.failure = null;
                report.answer = requireNonNullElse(report.answer, "");
                report.addUsage(
                        event.get("usage").get("input_tokens").count(),
                        event.get("usage").get("output_tokens").count());
            } else if (event.hasType("turn.failed")) {
                report.failure = event.get("error").get("message").text();
            } else if (event.hasType("error")) {
                report.failure = event.get("message").text();
            }
        }
    },

    GEMINI(List.of("--output-format", "json"), List.of(), "GEMINI_API_KEY", false) {
        @Override
        void read(LenientJson event, AgentRunResult report, Json json) {
            for (Object model : event.get("stats").get("models").members().values()) {
                LenientJson tokens = new LenientJson(model).get("tokens");
                long prompt = tokens.get("prompt").count();
                report.addUsage(
                        prompt,
                        Math.max(
                                tokens.get("candidates").count(),
                                tokens.get("total").count() - prompt));
            }
            if (event.get("error").isPresent()) {
                report.failure = event.get("error").firstText("message", "type");
            } else if (event.get("response").isPresent()) {
                report.answer = event.get("response").text();
            }
        }
    },

    OPENCODE(List.of("run", "--format", "json"), List.of(), null, true) {
        @Override
        void read(LenientJson event, AgentRunResult report, Json json) {
            if (event.hasType("step_start")) {
                report.answer = "";
            } else if (event.hasType("text")) {
                report.answer = (requireNonNullElse(report.answer, "") + "\n"
                                + event.get("part").get("text").text())
                        .strip();
            } else if (event.hasType("step_finish")) {
                LenientJson tokens = event.get("part").get("tokens");
                report.addUsage(
                        tokens.get("input").count()
                                + tokens.get("cache").get("read").count()
                                + tokens.get("cache").get("write").count(),
                        tokens.get("output").count() + tokens.get("reasoning").count());
            } else if (event.hasType("error")) {
                String message = event.get("error").get("data").get("message").text();
                report.failure =
                        message.isEmpty() ? event.get("error").get("name").text() : message;
            }
        }
    };

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> first;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> last;

    /** The environment variable for its API key, or null if that depends on the model. */
    final @Nullable String keyVariable;

    /** Whether it prints JSON Lines instead of one JSON document. */
    final boolean streams;

    CodingAgent(List<String> first, List<String> last, @Nullable String keyVariable, boolean streams) {
        this.first = first;
        this.last = last;
        this.keyVariable = keyVariable;
        this.streams = streams;
    }

    public static Optional<CodingAgent> named(String name) {
        return Stream.of(values())
                .filter(agent -> agent.toString().equalsIgnoreCase(name))
                .findFirst();
    }

    abstract void read(LenientJson event, AgentRunResult report, Json json);

    List<String> arguments(String model, List<String> more) {
        List<String> chosen = model.isEmpty() ? List.of() : List.of("--model=" + model);
        return Stream.of(first, chosen, more, last).flatMap(List::stream).toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
