package dev.mantle.application.workflow;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.util.concurrent.UncheckedExecutionException;
import dev.mantle.application.language.compiler.Compiled;
import dev.mantle.application.language.compiler.WorkflowCompiler;
import dev.mantle.domain.definition.Definition;
import dev.mantle.domain.definition.Definitions;
import dev.mantle.domain.definition.Source;
import dev.mantle.domain.store.DefinitionStore;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the definitions that were used last, up to a total length of their sources. */
final class CompiledDefinitions implements Definitions {
    private static final long MOST_CHARACTERS = 16 << 20;
    private static final int OVERHEAD = 4_096;

    private final WorkflowCompiler compiler;
    private final Provider<DefinitionStore> store;

    /** By {@code name@version}, and drafts by their hash. */
    private final Cache<String, Definition> cache = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumWeight(MOST_CHARACTERS)
            .<String, Definition>weigher((key, definition) -> OVERHEAD
                    + definition.source().text().length()
                    + definition.source().files().values().stream()
                            .mapToInt(String::length)
                            .sum())
            .build();

    private final Map<String, Integer> latestSeen = new ConcurrentHashMap<>();

    @Inject
    CompiledDefinitions(WorkflowCompiler compiler, Provider<DefinitionStore> store) {
        this.compiler = compiler;
        this.store = store;
    }

    @Override
    public Definition stored(String name, @Nullable Integer version) {
        int number = version == null ? Versions.latest(store.get(), name) : version;
        if (version == null) {
            latestSeen.put(name, number);
        }
        return cached(name + "@" + number, () -> {
            Source source = Versions.sourceOf(Versions.find(store.get(), name, number));
            return new Definition(compiler.stored(name + " version " + number, source), number, source);
        });
    }

    @Override
    public Optional<Definition> lastSeen(String name) {
        return Optional.ofNullable(latestSeen.get(name)).map(number -> cache.getIfPresent(name + "@" + number));
    }

    @Override
    public Definition draft(Source source) {
        return cached(source.hash(), () -> new Definition(compiler.stored("draft", source), null, source));
    }

    @Override
    public Definition read(Path file) {
        Compiled compiled = compiler.file(file);
        return cached(compiled.source().hash(), () -> new Definition(compiled.workflow(), null, compiled.source()));
    }

    @Override
    public Definition identify(Definition draft) {
        String name = draft.workflow().name();
        return store.get()
                .find(name, null)
                .filter(latest -> latest.hash().equals(draft.source().hash()))
                .map(latest -> cached(
                        name + "@" + latest.version(),
                        () -> new Definition(draft.workflow(), latest.version(), draft.source())))
                .orElse(draft);
    }

    private Definition cached(String key, Supplier<Definition> compile) {
        try {
            return cache.get(key, compile::get);
        } catch (ExecutionException | UncheckedExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }
}
