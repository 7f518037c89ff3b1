package dev.mantle.triggers.slack;

import dev.mantle.application.clock.MachineClock;
import dev.mantle.domain.ConflictException;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.trigger.Delivery;
import dev.mantle.domain.trigger.SourceDeclaration;
import dev.mantle.domain.trigger.Trigger;
import dev.mantle.domain.trigger.inbound.BodyText;
import dev.mantle.domain.trigger.inbound.InboundReply;
import dev.mantle.domain.trigger.inbound.InboundRequest;
import dev.mantle.domain.trigger.inbound.InboundRoute;
import dev.mantle.domain.trigger.inbound.RequestContext;
import dev.mantle.domain.trigger.inbound.RequestSource;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import dev.mantle.triggers.request.HmacSignatures;
import jakarta.inject.Inject;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Fires on messages that Slack's Events API posts. A trigger takes only what its own credential has signed. */
public final class SlackMessageSource implements RequestSource {
    /** The limit that Slack recommends against replayed requests. */
    private static final Duration MAX_CLOCK_SKEW = Duration.ofMinutes(5);

    private final Json json;
    private final Clock clock;

    @Inject
    SlackMessageSource(Json json, @MachineClock Clock clock) {
        this.json = json;
        this.clock = clock;
    }

    @Override
    public SourceDeclaration declaration() {
        return SourceDeclaration.ofType("slack_message", "Fires when someone writes in a Slack channel.")
                .option(Param.required("channel", ParamType.STRING, "The channel's id.")
                        .parsedBy(SlackMessageSource::checkChannel))
                .option(Param.required("credential", ParamType.STRING, "A credential with the app's signing_secret."))
                .option(Param.optional(
                        "keyword", ParamType.STRING, "Text that the message must hold, in any letter case."))
                .option(Param.optional(
                                "pattern", ParamType.STRING, "An RE2 expression that must be found in the message.")
                        .parsedBy(pattern -> SlackMessage.checkPattern(pattern)))
                .field("text", "The message.")
                .field("user", "Its author's id.")
                .field("channel", "The channel's id.")
                .field("timestamp", "The message's ts.")
                .field("thread_ts", "The ts of its thread, or null.")
                .build();
    }

    @Override
    public List<InboundRoute> routes() {
        return List.of(new InboundRoute("POST", "/slack/events", false));
    }

    @Override
    public InboundReply receive(InboundRequest request, RequestContext context) {
        String timestamp = request.header("x-slack-request-timestamp").orElse("");
        if (!timestamp.matches("\\d{1,12}")
                || Duration.between(Instant.ofEpochSecond(Long.parseLong(timestamp)), clock.instant())
                                .abs()
                                .compareTo(MAX_CLOCK_SKEW)
                        > 0) {
            return InboundReply.error(
                    401, "X-Slack-Request-Timestamp is missing, or more than 5 minutes from this server's time");
        }
        Map<String, Optional<String>> problems = new HashMap<>();
        Function<Trigger, Optional<String>> problemOf = trigger -> problems.computeIfAbsent(
                trigger.text("credential").orElseThrow(),
                credential -> verify(request, timestamp, credential, context));
        List<Trigger> signed =
                context.matching(trigger -> problemOf.apply(trigger).isEmpty());
        if (signed.isEmpty()) {
            context.triggers()
                    .forEach(
                            trigger -> problemOf.apply(trigger).ifPresent(problem -> context.refuse(trigger, problem)));
            return InboundReply.error(401, "the signature matches the signing_secret of no slack_message trigger");
        }
        if (!(json.read(BodyText.decode(request.body(), "").orElse("")) instanceof Map<?, ?> envelope)) {
            return InboundReply.error(400, "the body must be a JSON object");
        } else if ("url_verification".equals(envelope.get("type"))) {
            return InboundReply.of(200, Values.ordered("challenge", envelope.get("challenge")));
        }
        return SlackMessage.in(envelope)
                .flatMap(message -> deliver(
                        message,
                        context.matching(trigger ->
                                problemOf.apply(trigger).isEmpty() && !trigger.paused() && message.isFor(trigger)),
                        context))
                .orElse(InboundReply.of(200, Values.ordered("ok", true)));
    }

    /** If one trigger refuses it, Slack sends it again, and those that took it then see a duplicate. */
    private static Optional<InboundReply> deliver(
            SlackMessage message, List<Trigger> triggers, RequestContext context) {
        Optional<InboundReply> refusal = Optional.empty();
        for (Trigger trigger : triggers) {
            try {
                Delivery delivery = context.deliver(trigger, message.toEvent());
                refusal = delivery.isRefused() ? Optional.of(InboundReply.refused(delivery)) : refusal;
            } catch (ConflictException justPaused) {
                // Slack switches off an app whose events fail, so a pause must not look like a failure.
            }
        }
        return refusal;
    }

    private static Optional<String> verify(
            InboundRequest request, String timestamp, String credential, RequestContext context) {
        Optional<String> secret;
        try {
            secret = context.credential(credential).field("signing_secret");
        } catch (UnavailableException e) {
            throw e;
        } catch (MantleException e) {
            return Optional.of(e.getMessage());
        }
        if (secret.isEmpty()) {
            return Optional.of("credential \"" + credential + "\" has no field \"signing_secret\"");
        }
        byte[] head = ("v0:" + timestamp + ":").getBytes(StandardCharsets.UTF_8);
        return HmacSignatures.matches(
                        request.header("x-slack-signature").orElse(""), "v0=", secret.get(), head, request.body())
                ? Optional.empty()
                : Optional.of(
                        "a request's signature did not match the signing_secret of credential \"" + credential + "\"");
    }

    private static void checkChannel(String channel) {
        if (!channel.matches("[A-Z][A-Z0-9]+")) {
            throw new InvalidInputException(
                    "channel must be an id such as C0123456789, which Slack shows in the channel's details, and not its name");
        }
    }
}
