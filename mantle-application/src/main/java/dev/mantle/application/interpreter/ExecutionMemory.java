package dev.mantle.application.interpreter;

import dev.mantle.application.heap.HeapSize;
import dev.mantle.application.heap.MemoryBudget;
import dev.mantle.application.heap.NodeMemory;
import dev.mantle.application.journal.JournalReader;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.expression.ExpressionException;
import dev.mantle.domain.journal.DecisionKeys;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.journal.StepPath;
import dev.mantle.domain.journal.StoredData;
import dev.mantle.domain.store.JournalStore;
import dev.mantle.domain.value.Limits;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one execution within its share of the heap and within {@code limits.execution_size}. Once it holds more than a
 * little, large journal data is left in the database and read back when an expression needs it.
 */
final class ExecutionMemory {
    /** So much data stays in the heap whatever its size, which is all the data of most executions. */
    private static final long RESIDENT_DATA_BYTES = 64 << 10;

    /** The heap that an entry and its step's record take beside their data. */
    private static final long ENTRY_BYTES = 250;

    /** The JSON of an entry beside its data. */
    private static final long ENTRY_JSON_BYTES = 64;

    private final NodeMemory node;
    private final JournalReader reader;
    private final ExecutionOwner owner;
    private final EventLoop loop;
    private final ExecutionId id;
    private final Limits limits;
    private List<StoredData> uncommitted = new ArrayList<>();
    private List<MemoryBudget.Reservation> reservations = new ArrayList<>();
    private final Set<MemoryBudget.Reservation> open = ConcurrentHashMap.newKeySet();
    private MemoryBudget.@Nullable Reservation reads;
    private long readBytes;
    private boolean evaluating;
    private long evaluationBytes;
    private long journalBytes;
    private long maxJournalBytes;
    private long residentBytes;
    private long maxResidentBytes;
    private boolean anyStoredData;

    ExecutionMemory(
            NodeMemory node,
            JournalReader reader,
            ExecutionOwner owner,
            EventLoop loop,
            ExecutionId id,
            Limits limits) {
        this.node = node;
        this.reader = reader;
        this.owner = owner;
        this.loop = loop;
        this.id = id;
        this.limits = limits;
        this.maxJournalBytes = limits.executionBytes();
        this.maxResidentBytes = node.maxResidentBytes();
    }

    /** Reads the stored journal into the state. */
    void load(JournalState journal) {
        owner.retryWhileUnavailable(() -> {
            reader.forEach(id, journal.length(), RESIDENT_DATA_BYTES, this::readData, entry -> {
                count(entry, Values.size(entry.data(), Long.MAX_VALUE));
                journal.apply(entry);
            });
            return journal;
        });
    }

    /** Counts a new entry, and gives the form in which it is to be kept. */
    JournalEntry retain(JournalEntry entry, int position, long bytes) {
        JournalEntry kept = entry;
        if (bytes > JournalStore.SMALL_DATA_BYTES && journalBytes + bytes > RESIDENT_DATA_BYTES) {
            StoredData.Address address = new StoredData.Address(id, position);
            StoredData data = StoredData.uncommitted(address, bytes, entry.data(), () -> readData(address, bytes));
            uncommitted.add(data);
            kept = entry.withData(data);
        }
        count(kept, bytes);
        return kept;
    }

    /** Counts a value that the execution keeps in the heap beside its journal. */
    void addResident(@Nullable Object value) {
        addResidentBytes(HeapSize.of(value));
    }

    /** Evaluates expressions, which fail if they read back more than fits in the heap: they may hold all of it at once. */
    <T extends @Nullable Object> T limitReads(Supplier<T> evaluation) {
        evaluating = true;
        evaluationBytes = 0;
        try {
            return evaluation.get();
        } finally {
            evaluating = false;
        }
    }

    /** Whether some of the journal's data is in the database only. */
    boolean hasStoredData() {
        return anyStoredData;
    }

    /** Keeps a reservation until what has been recorded so far is committed. */
    void releaseAfterCommit(MemoryBudget.Reservation reservation) {
        if (reservation.isUsed()) {
            reservations.add(reservation);
            open.add(reservation);
        }
    }

    boolean awaitsCommit() {
        return !reservations.isEmpty();
    }

    /** Called as a checkpoint is queued. Any thread may then tell the result whether that checkpoint was committed. */
    Consumer<Boolean> checkpointQueued() {
        if (uncommitted.isEmpty() && reservations.isEmpty()) {
            return committed -> {};
        }
        List<StoredData> written = uncommitted;
        List<MemoryBudget.Reservation> released = reservations;
        uncommitted = new ArrayList<>();
        reservations = new ArrayList<>();
        reads = null;
        readBytes = 0;
        return committed -> {
            if (committed) {
                written.forEach(StoredData::committed);
            }
            released.forEach(MemoryBudget.Reservation::release);
            released.forEach(open::remove);
        };
    }

    /** The error that names a limit which the execution has passed, if it has. */
    Optional<String> exceededLimit() {
        if (journalBytes > maxJournalBytes) {
            return Optional.of(
                    "the execution's history is larger than the limit of " + Text.bytes(limits.executionBytes())
                            + "; make its steps' outputs smaller, split the work into sub-workflows, or raise limits.execution_size");
        } else if (residentBytes > maxResidentBytes) {
            return Optional.of("the execution has run more steps than fit in its memory limit of "
                    + Text.bytes(node.maxResidentBytes())
                    + "; split the work into sub-workflows, or give the JVM a larger heap with -Xmx");
        }
        return Optional.empty();
    }

    /** @throws InvalidInputException if the items are too large for one journal entry */
    void checkLoopItems(List<?> items) {
        long limit = Math.min(limits.executionBytes(), Math.max(limits.outputBytes(), node.maxLoopItemsBytes()));
        if (Values.size(items, limit) > limit) {
            throw new InvalidInputException("the items of for_each are larger than the limit of " + Text.bytes(limit)
                    + "; loop over ids or indexes, or "
                    + (limit == limits.executionBytes()
                            ? "raise limits.execution_size"
                            : "give the JVM a larger heap with -Xmx"));
        }
    }

    void close() {
        open.forEach(MemoryBudget.Reservation::release);
        addResidentBytes(-residentBytes);
    }

    private void count(JournalEntry kept, long dataBytes) {
        anyStoredData |= kept.data() instanceof StoredData;
        journalBytes += ENTRY_JSON_BYTES + dataBytes;
        addResidentBytes(ENTRY_BYTES
                + (kept.data() instanceof StoredData || !kept.data().isEmpty() ? HeapSize.of(kept.data()) : 0));
        if (DecisionKeys.OUTCOME.equals(kept.key()) && kept.path().equals(StepPath.ROOT)) {
            // The hooks that follow get a quarter of each limit at least, so that they can report one that was passed.
            maxJournalBytes = Math.max(maxJournalBytes, journalBytes + maxJournalBytes / 4);
            maxResidentBytes = Math.max(maxResidentBytes, residentBytes + maxResidentBytes / 4);
        }
    }

    private void addResidentBytes(long bytes) {
        residentBytes += bytes;
        node.addResident(bytes);
    }

    /** Other threads, such as a writer that stores a loop's results, read without a reservation, as they must not wait. */
    private Map<String, @Nullable Object> readData(StoredData.Address address, long bytes) {
        if (loop.isLoopThread()) {
            reserveForRead(bytes);
        }
        Map<String, @Nullable Object> data = owner.retryWhileUnavailable(() -> reader.readData(address));
        if (loop.isLoopThread() && evaluating) {
            evaluationBytes += HeapSize.of(data);
            if (evaluationBytes > node.maxResidentBytes()) {
                throw new ExpressionException("it reads more of the earlier outputs at once than the memory limit of "
                        + Text.bytes(node.maxResidentBytes())
                        + "; read fewer of them, or give the JVM a larger heap with -Xmx");
            }
        }
        return data;
    }

    private void reserveForRead(long bytes) {
        readBytes += bytes;
        if (readBytes >= NodeMemory.LARGE_BYTES) {
            MemoryBudget.Reservation reservation =
                    reads == null ? node.journalReads().newReservation() : reads;
            reservation.add(bytes * NodeMemory.BYTES_PER_JSON_BYTE).join();
            if (reads == null) {
                reads = reservation;
                releaseAfterCommit(reservation);
            }
        }
    }
}
