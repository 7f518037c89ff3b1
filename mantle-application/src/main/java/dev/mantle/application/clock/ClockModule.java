package dev.mantle.application.clock;

import com.google.inject.AbstractModule;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Binds the engine's {@link Clock}, and the {@link MachineClock}. */
public final class ClockModule extends AbstractModule {
    private final @Nullable Clock given;

    /** @param given replaces both clocks, unless it is null */
    public ClockModule(@Nullable Clock given) {
        this.given = given;
    }

    @Override
    protected void configure() {
        Clock machine = given == null ? Clock.systemUTC() : given;
        bind(Clock.class).annotatedWith(MachineClock.class).toInstance(machine);
        bind(Clock.class).toInstance(given == null ? new DatabaseClock(machine, System::nanoTime) : given);
        bind(ClockSynchronizer.class);
    }
}
