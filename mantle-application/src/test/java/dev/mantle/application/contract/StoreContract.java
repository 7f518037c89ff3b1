package dev.mantle.application.contract;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.audit.AuditQuery;
import dev.mantle.domain.budget.TokenLedger;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.execution.ExecutionSummary;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.store.AuditTrail;
import dev.mantle.domain.store.Checkpoint;
import dev.mantle.domain.store.CredentialStore;
import dev.mantle.domain.store.DefinitionStore;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.PluginStore;
import dev.mantle.domain.store.Signal;
import dev.mantle.domain.store.SignalStore;
import dev.mantle.domain.store.StoreLifecycle;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** What the contract suites share: the stores under test, and short ways to put things in them. */
public abstract class StoreContract {
    /** Long enough ago that its audit events may be pruned. */
    protected static final Instant T0 = Instant.parse("2020-03-04T05:06:07.123456Z");

    protected static final LeaseStore.ClaimFilter ANYTHING =
            new LeaseStore.ClaimFilter(Set.of(), Set.of(), Integer.MAX_VALUE, 1_000);

    /** Values that a careless store would change. */
    protected static final Map<String, Object> AWKWARD = Values.ordered(
            "z",
            1L,
            "a",
            1.0,
            "nul\0",
            "a\0b",
            "half",
            "\ud83d x \ude00",
            "whole",
            "😀é",
            "long",
            Long.MAX_VALUE,
            "quotes",
            "'\"\\{,}? :x",
            "NULL",
            Arrays.asList(null, "NULL", Values.ordered("b", true, "a", List.of())));

    protected final Node node = new Node(UUID.randomUUID(), "alpha", Duration.ofHours(1));
    protected final Node other = new Node(UUID.randomUUID(), "beta", Duration.ofHours(1));

    /** The same node as {@link #node}, with leases that lapse as they are given. */
    protected final Node lapsing = new Node(node.id(), node.host(), Duration.ZERO);

    protected DefinitionStore definitions;
    protected ExecutionStore executions;
    protected JournalStore journal;
    protected LeaseStore leases;
    protected SignalStore signals;
    protected AuditTrail audit;
    protected TokenLedger tokens;
    protected CredentialStore credentials;
    protected PluginStore plugins;

    private final AtomicLong ids = new AtomicLong();
    private Injector injector;
    private StoreLifecycle storage;

    /** Binds the stores to a database with nothing in it. */
    protected abstract Module emptyStores();

    @BeforeEach
    protected void openStores() {
        injector = Guice.createInjector(emptyStores(), binder -> {
            binder.bind(Clock.class).toInstance(Clock.systemUTC());
            binder.bind(Json.class).toInstance(new JacksonJson());
        });
        storage = injector.getInstance(StoreLifecycle.class);
        storage.open();
        definitions = injector.getInstance(DefinitionStore.class);
        executions = injector.getInstance(ExecutionStore.class);
        journal = injector.getInstance(JournalStore.class);
        leases = injector.getInstance(LeaseStore.class);
        signals = injector.getInstance(SignalStore.class);
        audit = injector.getInstance(AuditTrail.class);
        tokens = injector.getInstance(TokenLedger.class);
        credentials = injector.getInstance(CredentialStore.class);
        plugins = injector.getInstance(PluginStore.class);
    }

    protected <T> T port(Class<T> type) {
        return injector.getInstance(type);
    }

    @AfterEach
    protected void closeStores() {
        storage.close();
    }

    /** Each has a higher id than the one before, and was created a second later. */
    protected Request request() {
        long number = ids.incrementAndGet();
        return new Request(new ExecutionId(new UUID(number << 16, number)), at(number));
    }

    protected ExecutionStore.Acceptance create(Request request) {
        return executions.create(List.of(request.build())).get(0);
    }

    protected ExecutionId pending(Request request) {
        assertThat(create(request)).isEqualTo(new ExecutionStore.Created(null));
        return request.id();
    }

    protected Lease running(Request request) {
        return requireNonNull(((ExecutionStore.Created) create(request.owner(node))).lease());
    }

    protected Lease lapsed(Request request) {
        return requireNonNull(((ExecutionStore.Created) create(request.owner(lapsing))).lease());
    }

    protected ExecutionId waiting(Request request, Instant wakeAt) {
        leave(running(request), new Checkpoint.Release(true, wakeAt, T0));
        return request.id();
    }

    protected ExecutionId ended(Request request, ExecutionStatus status, Instant at) {
        leave(running(request), new Checkpoint.End(status, Map.of(), null, "engine", at));
        return request.id();
    }

    protected void complete(Lease lease) {
        leave(lease, new Checkpoint.End(ExecutionStatus.COMPLETED, Map.of(), null, "engine", T0));
    }

    protected void leave(Lease lease, Checkpoint.Exit leave) {
        int position = Journals.read(journal, lease.execution()).size();
        assertThat(write(new Checkpoint(lease, position, List.of(), List.of(), leave)))
                .isNotEqualTo(JournalStore.WriteResult.LOST);
    }

    protected JournalStore.WriteResult write(Checkpoint checkpoint) {
        return journal.write(List.of(checkpoint), node).get(0);
    }

    protected List<ExecutionId> claim(LeaseStore.ClaimFilter wanted, Instant now) {
        return leases.claim(node, wanted, now).stream()
                .map(claimed -> claimed.lease().execution())
                .toList();
    }

    protected Signal signal(ExecutionId id, String key) {
        return signals.send(new Signal(id, key, Map.of(), "ada", T0), null).orElseThrow();
    }

    protected ExecutionSummary summary(ExecutionId id) {
        return executions.find(id).orElseThrow().summary();
    }

    /** Oldest first. */
    protected List<AuditEvent> events() {
        List<AuditEvent> events = new ArrayList<>(audit.list(AuditQuery.latest(100_000)));
        Collections.reverse(events);
        return events;
    }

    protected List<String> actions() {
        return events().stream().map(AuditEvent::action).toList();
    }

    protected static Checkpoint checkpoint(Lease lease, int position, JournalEntry... entries) {
        return new Checkpoint(lease, position, List.of(entries), List.of(), null);
    }

    protected static JournalEntry entry(String path, JournalEntry.Kind kind) {
        return new JournalEntry(new StepPath(path), kind, 1, null, Map.of(), null, T0);
    }

    protected static Instant at(long seconds) {
        return T0.plusSeconds(seconds);
    }

    /** Equality of maps ignores the order of their keys. */
    protected static void assertAwkward(Map<String, Object> read) {
        assertThat(read).isEqualTo(AWKWARD).hasToString(AWKWARD.toString());
    }

    /** Lets that many threads go at the same moment, and gathers what they return. */
    public static <T> List<T> race(int racers, IntFunction<T> racer) {
        CyclicBarrier start = new CyclicBarrier(racers);
        ExecutorService threads = Executors.newFixedThreadPool(racers);
        try {
            List<Callable<T>> runs = IntStream.range(0, racers)
                    .<Callable<T>>mapToObj(number -> () -> {
                        start.await();
                        return racer.apply(number);
                    })
                    .toList();
            List<T> results = new ArrayList<>();
            for (Future<T> run : threads.invokeAll(runs)) {
                results.add(run.get());
            }
            return results;
        } catch (InterruptedException | ExecutionException e) {
            throw new AssertionError(e);
        } finally {
            threads.shutdownNow();
        }
    }
}
