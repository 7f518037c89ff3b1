package dev.mantle.application.heap;

import dev.mantle.application.settings.EngineSettings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.LongAdder;

/** Divides the heap between the things that executions keep in it. What is left is for everything else. */
@Singleton
public final class NodeMemory {
    /** Anything smaller is handled without a reservation. */
    public static final long LARGE_BYTES = 128 << 10;

    /** The heap that a byte of JSON may take while it is read, parsed, copied and written. */
    public static final int BYTES_PER_JSON_BYTE = 16;

    private final long heap;
    private final MemoryBudget calls;
    private final MemoryBudget journalReads;
    private final LongAdder resident = new LongAdder();

    @Inject
    public NodeMemory(EngineSettings settings) {
        this.heap = settings.heapBytes();
        this.calls = new MemoryBudget(heap / 4);
        this.journalReads = new MemoryBudget(heap / 8);
    }

    /** For the large params and replies of actions that are running. */
    public MemoryBudget calls() {
        return calls;
    }

    /** For large outputs that expressions read back from the database. */
    public MemoryBudget journalReads() {
        return journalReads;
    }

    /** Counts bytes that stay in the heap until their execution leaves the node, or with a negative number frees them. */
    public void addResident(long bytes) {
        resident.add(bytes);
    }

    /** The estimate of all that executions hold or have reserved. */
    public long usedBytes() {
        return resident.sum() + calls.reservedBytes() + journalReads.reservedBytes();
    }

    /** How many steps wait for a reservation. */
    public int waiting() {
        return calls.waitingRequests() + journalReads.waitingRequests();
    }

    /** Whether the node may take another execution. */
    public boolean hasRoom() {
        return resident.sum() < heap / 2;
    }

    /** The most that one execution may keep in the heap. It is less than what stops the node from taking others. */
    public long maxResidentBytes() {
        return rounded(heap * 2 / 5);
    }

    /** The largest list of loop items, as JSON. It is one journal entry, and writing it takes several times its size. */
    public long maxLoopItemsBytes() {
        return rounded(heap / 10);
    }

    /** How much of a journal's data is read at once for a caller. The rest is read when the caller looks at it. */
    public long eagerReadBytes() {
        return heap / 32;
    }

    /** To whole mebibytes, for the messages that name a limit. */
    private static long rounded(long bytes) {
        return bytes < 1 << 20 ? bytes : bytes >> 20 << 20;
    }
}
