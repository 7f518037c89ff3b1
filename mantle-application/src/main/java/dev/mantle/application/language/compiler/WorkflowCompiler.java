package dev.mantle.application.language.compiler;

import dev.mantle.application.language.yaml.Documents;
import dev.mantle.application.language.yaml.Field;
import dev.mantle.application.language.yaml.Outline;
import dev.mantle.application.language.yaml.Position;
import dev.mantle.application.language.yaml.Problems;
import dev.mantle.application.language.yaml.TextFiles;
import dev.mantle.application.settings.Settings;
import dev.mantle.domain.definition.ActionCatalog;
import dev.mantle.domain.definition.Source;
import dev.mantle.domain.definition.SourceCatalog;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.expression.Expressions;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Suggestions;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.workflow.InvalidFileException;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.nio.file.Path;
import java.util.List;

/** Compiles workflows. Each method throws {@link InvalidFileException} with every problem if there is an error. */
public final class WorkflowCompiler {
    /** What problems call a definition that came as text. */
    public static final String TEXT = "workflow";

    private final Provider<Expressions> expressions;
    private final Provider<ActionCatalog> catalog;
    private final Provider<SourceCatalog> sources;
    private final Json json;
    private final Settings settings;

    @Inject
    public WorkflowCompiler(
            Provider<Expressions> expressions,
            Provider<ActionCatalog> catalog,
            Provider<SourceCatalog> sources,
            Json json,
            Settings settings) {
        this.expressions = expressions;
        this.catalog = catalog;
        this.sources = sources;
        this.json = json;
        this.settings = settings;
    }

    /** Reads and validates a file, with the templates and files that it names. */
    public Compiled file(Path file) {
        Problems problems = new Problems();
        DiskBundle bundle = new DiskBundle(file, settings, problems);
        return compile(file.toString(), bundle.workflow(), bundle, problems);
    }

    /** Whether a file is plainly another tool's. One that may be a workflow with mistakes is not. */
    public boolean isForeign(Path file) {
        try {
            String text = new DiskBundle(file, settings, new Problems()).workflow();
            List<String> keys = Outline.topKeys(text);
            long ours = keys.stream()
                    .filter(key -> Suggestions.nearest(key, Keys.WORKFLOW).isPresent())
                    .count();
            return Suggestions.nearest("steps", keys).isEmpty() && 2 * ours < keys.size() && Outline.isWellFormed(text);
        } catch (InvalidFileException reportedWhenCompiled) {
            return false;
        }
    }

    /** Validates text, which cannot name files. */
    public Compiled text(String text) {
        Problems problems = new Problems();
        String normal = TextFiles.normalize(text);
        long limit = settings.limits().definitionBytes();
        if (Text.utf8Length(normal) > limit) {
            throw problems.fatal(Position.of(TEXT), Bundle.tooLarge(limit), "");
        }
        return compile(TEXT, normal, new Bundle.None(), problems);
    }

    /**
     * Opens a source that was validated when it was stored. It is not validated again, since this node's actions and
     * limits may differ from those that accepted it.
     */
    public Workflow stored(String name, Source source) {
        return compile(name, source.text(), new Bundle.Stored(source.files()), new Problems())
                .workflow();
    }

    private Compiled compile(String name, String text, Bundle bundle, Problems problems) {
        Field root = Documents.definition(name, text, problems);
        Compilation compilation = new Compilation(
                expressions.get(),
                catalog.get(),
                sources.get(),
                json,
                bundle,
                problems,
                settings.limits().steps());
        Workflow workflow = new WorkflowReader(compilation, root).read();
        problems.throwIfErrors();
        return new Compiled(workflow, new Source(text, bundle.files()), problems.all());
    }
}
