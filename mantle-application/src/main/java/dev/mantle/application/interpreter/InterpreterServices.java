package dev.mantle.application.interpreter;

import dev.mantle.application.action.ActionRegistry;
import dev.mantle.application.concurrent.EngineThreads;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.budget.TokenLedger;
import dev.mantle.domain.credential.CredentialResolver;
import dev.mantle.domain.definition.InputRules;
import dev.mantle.domain.value.Json;
import jakarta.inject.Inject;
import java.time.Clock;
import java.util.Set;

/** What the interpreter uses that outlives an execution. */
record InterpreterServices(
        Clock clock,
        Json json,
        EngineSettings settings,
        InputRules inputRules,
        ActionRegistry actions,
        CredentialResolver credentials,
        TokenLedger tokens,
        EngineThreads threads,
        SuspendPolicy pace,
        StepInterceptor runner,
        Set<ExecutionObserver> observers) {

    @Inject
    InterpreterServices {}
}
