package dev.mantle.application.execution;

import dev.mantle.application.journal.JournalReader;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.execution.Execution;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.journal.JournalEntry;
import dev.mantle.domain.journal.JournalState;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.StoredExecution;
import dev.mantle.domain.value.Text;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds executions. */
@Singleton
final class ExecutionReader {
    private static final Pattern ID_PART = Pattern.compile("[0-9a-f-]{1,36}");
    private static final int SHOWN_MATCHES = 3;

    private final ExecutionStore store;
    private final JournalReader journal;

    @Inject
    ExecutionReader(ExecutionStore store, JournalReader journal) {
        this.store = store;
        this.journal = journal;
    }

    Optional<StoredExecution> find(ExecutionId id) {
        return store.find(id);
    }

    StoredExecution stored(ExecutionId id) {
        return find(id).orElseThrow(() -> notFound(id.toString()));
    }

    /** Large data is read only when it is used. */
    List<JournalEntry> entries(ExecutionId id) {
        return journal.readLazily(id);
    }

    Execution withLazyOutputs(ExecutionId id) {
        return stored(id).with(new JournalState(entries(id)).view());
    }

    /** The head is read first, so an execution that shows as finished has all of its steps. */
    Execution whole(ExecutionId id) {
        return stored(id).with(new JournalState(journal.readEagerly(id)).view());
    }

    ExecutionId resolve(String text) {
        String part = text.strip().toLowerCase(Locale.ROOT);
        List<ExecutionId> matches = ID_PART.matcher(part).matches() ? store.matching(part, SHOWN_MATCHES) : List.of();
        if (matches.isEmpty()) {
            throw notFound(text);
        } else if (matches.size() > 1) {
            throw new InvalidInputException("\"" + part + "\" matches several executions, among them "
                    + matches.stream().map(ExecutionId::toString).collect(Collectors.joining(", "))
                    + "; give more of the id");
        }
        return matches.get(0);
    }

    private static NotFoundException notFound(String id) {
        return new NotFoundException(
                "execution \"" + Text.abridge(id, 60) + "\" not found — 'mantle logs' lists the executions");
    }
}
