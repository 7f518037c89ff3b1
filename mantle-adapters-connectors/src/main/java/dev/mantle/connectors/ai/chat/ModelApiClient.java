package dev.mantle.connectors.ai.chat;

import dev.mantle.application.clock.MachineClock;
import dev.mantle.connectors.web.HttpUrl;
import dev.mantle.connectors.web.RequestBody;
import dev.mantle.connectors.web.TransientFailureRetrier;
import dev.mantle.connectors.web.WebClient;
import dev.mantle.connectors.web.WebRequest;
import dev.mantle.connectors.web.WebResponse;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Posts JSON to a model provider, and retries after rate limits and temporary errors. */
public final class ModelApiClient {
    private final WebClient client;
    private final TransientFailureRetrier retrier;
    private final Json json;
    private final Clock clock;

    @Inject
    public ModelApiClient(WebClient client, TransientFailureRetrier retrier, Json json, @MachineClock Clock clock) {
        this.client = client;
        this.retrier = retrier;
        this.json = json;
        this.clock = clock;
    }

    /** Returns the last response, even if it is an error. */
    ApiResponse post(HttpUrl url, Map<String, String> headers, Object body, ActionCall call)
            throws InterruptedException {
        WebRequest request =
                new WebRequest("POST", url, headers, new RequestBody.OfText(json.write(body), "application/json"));
        return retrier.send(call, () -> client.send(request, call, received -> read(received, call.outputLimit())));
    }

    private ApiResponse read(WebResponse response, long limit) throws IOException {
        byte[] bytes = response.readUpTo(limit)
                .orElseThrow(() ->
                        ActionException.permanent("the API's reply is over the output limit of " + Text.bytes(limit)));
        LenientJson body = LenientJson.parse(new String(bytes, StandardCharsets.UTF_8), json);
        return new ApiResponse(response.status(), response.reason(), body, response.retryAfter(clock.instant()));
    }

    record ApiResponse(int status, String reason, LenientJson body, Optional<Duration> retryAfter)
            implements TransientFailureRetrier.RetryableReply {

        /** Whether this is a 400 or 422 whose body matches the pattern. */
        boolean isBadRequestAbout(Pattern topic) {
            return (status == 400 || status == 422)
                    && topic.matcher(String.valueOf(body.value())).find();
        }

        /** Some gateways report an error with status 200, so the body is checked too. */
        LenientJson bodyOrThrow() {
            if (status < 300 && !body.get("error").isPresent()) {
                return body;
            }
            String message = "API returned " + status + ": " + Text.abridge(errorMessage(), 500);
            boolean retryable = isTransient() || status < 300 || status == 408 || status == 409;
            ActionException failure = (retryable
                            ? ActionException.retryable(message)
                            : ActionException.permanent(message))
                    .withOutput(Map.of("status", status));
            throw retryAfter.map(failure::withRetryAfter).orElse(failure);
        }

        /** OpenAI also answers 429 when an account has no credit left. */
        @Override
        public boolean isTransient() {
            return status >= 500
                    || (status == 429 && !body.get("error").get("code").text().equals("insufficient_quota"));
        }

        private String errorMessage() {
            LenientJson report = body.items().stream().findFirst().orElse(body);
            return Stream.of(
                            report.get("error").firstText("message"),
                            report.firstText("error", "message", "detail"),
                            reason)
                    .filter(text -> !text.isBlank())
                    .findFirst()
                    .orElse("it gave no reason");
        }
    }
}
