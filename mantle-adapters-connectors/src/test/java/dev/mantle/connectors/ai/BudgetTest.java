package dev.mantle.connectors.ai;

import static dev.mantle.connectors.ai.ModelServer.json;
import static dev.mantle.connectors.ai.ModelServer.says;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.inject.multibindings.Multibinder;
import dev.mantle.application.Mantle;
import dev.mantle.application.interpreter.ExecutionObserver;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.domain.budget.TokenUsage;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.execution.StepExecution;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BudgetTest extends ModelTest {

    @Test
    void anExecutionsBudgetCoversItsStepsAndTheAnswersThatWereThrownAway() {
        server.willGive(says("not JSON"), says("{\"value\": 1}"), says("Never asked"));

        Execution done = run("token_budget: 30\n"
                + step(
                        "ai/completion",
                        "retry: {max_attempts: 3, initial_delay: 1ms}\nfor_each: [1, 2]",
                        "output_schema: {type: integer}"));

        assertThat(done.error()).contains("used 30 tokens of its token_budget of 30");
        assertThat(server.asked).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"1, 2027-03-31T23:59:59Z, 2027-04-01", "15, 2027-03-14T23:59:59Z, 2027-03-15"})
    void theMonthsLimitHoldsOnEveryNodeUntilItResets(int resetDay, Instant lastMoment, String reset) {
        server.willGive(says("a"), says("b"));
        Function<Instant, String> errorAt = time -> {
            try (Mantle node = builder()
                    .monthlyTokenLimit(15, resetDay)
                    .clock(Clock.fixed(time, ZoneOffset.UTC))
                    .start()) {
                node.workflows().apply(file(step("ai/completion", "", "")));
                return node.executions().run("w", Map.of()).error();
            }
        };

        assertThat(errorAt.apply(Instant.parse("2027-03-01T00:00:00Z"))).isNull();
        assertThat(errorAt.apply(lastMoment)).contains("monthly limit of 15", "wait until " + reset);
        assertThat(errorAt.apply(lastMoment.plusSeconds(1))).isNull();
    }

    @Test
    void tokensThatAServerDoesNotReportAreCountedHereAndObserversHearOfThem() {
        List<TokenUsage> heard = new CopyOnWriteArrayList<>();
        ExecutionObserver observer = new ExecutionObserver() {
            @Override
            public void stepChanged(ExecutionSummary execution, StepExecution step) {}

            @Override
            public void tokensUsed(ExecutionSummary execution, TokenUsage use) {
                heard.add(use);
            }
        };
        start(builder()
                .with(new GuiceModuleAdapter(binder -> Multibinder.newSetBinder(binder, ExecutionObserver.class)
                        .addBinding()
                        .toInstance(observer))));
        server.willGive(json(200, "{\"choices\": [{\"message\": {\"content\": \"hello world\"}}]}"));

        StepExecution step = complete("");

        assertThat(heard)
                .map(TokenUsage::provider, TokenUsage::model, TokenUsage::completionTokens, TokenUsage::tokens)
                .containsExactly(tuple("openai", "m", 6L, tokensOf(step)));
    }
}
