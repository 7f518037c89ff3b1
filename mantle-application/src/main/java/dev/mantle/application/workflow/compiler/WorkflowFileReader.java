package dev.mantle.application.workflow.compiler;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.format.yaml.ProblemCollector;
import dev.mantle.application.format.yaml.SourcePosition;
import dev.mantle.application.format.yaml.TextFiles;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.domain.value.NameSuggestions;
import dev.mantle.domain.value.Text;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a workflow file and those that it names, within one limit on their size together. */
final class WorkflowFileReader implements WorkflowBundle {
    private final Path workflowFile;
    private final EngineSettings settings;
    private final ProblemCollector problems;
    private final Map<String, File> loaded = new HashMap<>();
    private long room;

    WorkflowFileReader(Path workflowFile, EngineSettings settings, ProblemCollector problems) {
        this.workflowFile = workflowFile;
        this.settings = settings;
        this.problems = problems;
        this.room = settings.limits().definitionBytes();
    }

    String workflow() {
        return read(workflowFile);
    }

    @Override
    public Optional<File> load(String key, List<String> beside, List<String> shared, DocumentField at) {
        if (!loaded.containsKey(key)) {
            try {
                List<Path> locations = Stream.concat(
                                beside.stream().map(workflowFile::resolveSibling),
                                shared.stream().map(name -> Path.of(".mantle", name)))
                        .toList();
                locations.stream()
                        .filter(location ->
                                Files.isRegularFile(settings.workingDirectory().resolve(location)))
                        .findFirst()
                        .ifPresentOrElse(
                                location -> loaded.put(key, new File(location.toString(), read(location))),
                                () -> at.error(notFound(locations.get(0), locations.get(beside.size()))));
            } catch (InvalidPathException e) {
                at.error(at.key() + " is not a file name: " + e.getReason());
            }
        }
        return Optional.ofNullable(loaded.get(key));
    }

    @Override
    public Map<String, String> files() {
        Map<String, String> files = new HashMap<>();
        loaded.forEach((key, file) -> files.put(key, file.text()));
        return files;
    }

    private String read(Path file) {
        String name = file.toString();
        String text = TextFiles.read(settings.workingDirectory().resolve(file), name, room, problems)
                .orElseThrow(() -> problems.fatal(
                        SourcePosition.of(name),
                        WorkflowBundle.tooLarge(settings.limits().definitionBytes()),
                        ""));
        room -= Text.utf8Length(text);
        return text;
    }

    private String notFound(Path beside, Path shared) {
        List<String> neighbours = Stream.of(beside, shared)
                .map(location -> settings.workingDirectory()
                        .resolve(location)
                        .resolveSibling("")
                        .toFile()
                        .list())
                .filter(Objects::nonNull)
                .flatMap(Stream::of)
                .sorted()
                .toList();
        return "found neither " + beside + " nor " + shared
                + NameSuggestions.didYouMean(String.valueOf(beside.getFileName()), neighbours);
    }
}
