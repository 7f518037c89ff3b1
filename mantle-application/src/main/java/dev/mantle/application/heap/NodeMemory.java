package dev.mantle.application.heap;

import dev.mantle.application.settings.EngineSettings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Divides the heap between the things that executions keep in it. The shares are seldom all full at once. */
@Singleton
public final class NodeMemory {
    /** Anything smaller is handled without a reservation. */
    public static final long LARGE_BYTES = 128 << 10;

    /** The heap that a byte of JSON may take while it is read, parsed, copied and written. */
    public static final int BYTES_PER_JSON_BYTE = 16;

    private final long heap;
    private final MemoryBudget replies;
    private final MemoryBudget params;
    private final MemoryBudget expressionReads;
    private final MemoryBudget callerReads;
    private final LongAdder resident = new LongAdder();
    private final AtomicReference<@Nullable Object> growing = new AtomicReference<>();

    @Inject
    public NodeMemory(EngineSettings settings) {
        this.heap = settings.heapBytes();
        this.replies = new MemoryBudget(heap / 4);
        this.params = new MemoryBudget(heap / 8);
        this.expressionReads = new MemoryBudget(heap / 8);
        this.callerReads = new MemoryBudget(heap / 16);
    }

    /** For large replies, until their steps' results are committed. */
    public MemoryBudget replies() {
        return replies;
    }

    /** For the large params of running actions. These may be held for long, so they have a budget of their own. */
    public MemoryBudget params() {
        return params;
    }

    /** For large outputs that executions read back from the database. */
    public MemoryBudget expressionReads() {
        return expressionReads;
    }

    /** For large outputs while they are read to be shown. */
    public MemoryBudget callerReads() {
        return callerReads;
    }

    /** Counts bytes that stay in the heap until their execution leaves the node, or with a negative number frees them. */
    public void addResident(long bytes) {
        resident.add(bytes);
    }

    /** The estimate of all that executions hold or have reserved. */
    public long usedBytes() {
        return resident.sum() + budgets().mapToLong(MemoryBudget::reservedBytes).sum();
    }

    /** How many requests wait for a reservation. */
    public int waiting() {
        return budgets().mapToInt(MemoryBudget::waitingRequests).sum();
    }

    /** Whether the node may take another execution. */
    public boolean hasRoom() {
        return resident.sum() < heap * 3 / 5;
    }

    /** Whether an execution whose journal takes this much is among those that must make room. */
    public boolean isUnderPressure(long residentBytes) {
        return residentBytes > heap / 100 && resident.sum() > heap / 6;
    }

    /** Under pressure just one large execution goes on, until it has {@linkplain #left left}. */
    public boolean mayGrow(Object execution, long residentBytes) {
        return !isUnderPressure(residentBytes)
                || growing.compareAndSet(null, execution)
                || execution.equals(growing.get());
    }

    public void left(Object execution) {
        growing.compareAndSet(execution, null);
    }

    /** The most that one execution may keep in the heap. It is less than what stops the node from taking others. */
    public long maxResidentBytes() {
        return rounded(heap * 2 / 5);
    }

    /** The largest list of loop items, as JSON. It is one journal entry, and writing it takes several times its size. */
    public long maxLoopItemsBytes() {
        return rounded(heap / 10);
    }

    /** The heap that an execution may take when it is given to an application. The rest is read when it is used. */
    public long eagerReadBytes() {
        return heap / 2;
    }

    private Stream<MemoryBudget> budgets() {
        return Stream.of(replies, params, expressionReads, callerReads);
    }

    /** To whole mebibytes, for the messages that name a limit. */
    private static long rounded(long bytes) {
        return bytes < 1 << 20 ? bytes : bytes >> 20 << 20;
    }
}
