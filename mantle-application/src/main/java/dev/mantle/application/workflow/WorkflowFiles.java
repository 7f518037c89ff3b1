package dev.mantle.application.workflow;

import dev.mantle.application.format.yaml.FileFinder;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.application.workflow.compiler.CompiledWorkflow;
import dev.mantle.application.workflow.compiler.WorkflowCompiler;
import dev.mantle.domain.workflow.InvalidFileException;
import dev.mantle.domain.workflow.Problem;
import dev.mantle.domain.workflow.Validation;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Compiles the workflows in several files and folders together. */
final class WorkflowFiles {
    private static final Pattern YAML = Pattern.compile("(?is)(?!\\.).*\\.ya?ml");
    private static final Pattern TESTS_OR_SETTINGS = Pattern.compile("(?is)(mantle|.*\\.test)\\.ya?ml");

    private final WorkflowCompiler compiler;
    private final Path workingDirectory;

    @Inject
    WorkflowFiles(WorkflowCompiler compiler, EngineSettings settings) {
        this.compiler = compiler;
        this.workingDirectory = settings.workingDirectory();
    }

    List<Validation> validate(List<Path> paths) {
        return read(paths, compiled -> {});
    }

    /** Throws {@link InvalidFileException} with the problems of every file if any has an error. */
    List<CompiledWorkflow> compile(List<Path> paths) {
        List<CompiledWorkflow> workflows = new ArrayList<>();
        List<Validation> validations = read(paths, workflows::add);
        if (!validations.stream().allMatch(Validation::isValid)) {
            throw new InvalidFileException(validations.stream()
                    .flatMap(validation -> validation.problems().stream())
                    .toList());
        }
        return workflows;
    }

    private List<Validation> read(List<Path> paths, Consumer<CompiledWorkflow> valid) {
        List<Validation> validations = new ArrayList<>();
        Map<String, Path> byName = new HashMap<>();
        Set<Path> seen = new HashSet<>();
        // A shell's *.yaml also matches the test files and the settings file.
        List<Path> wanted =
                paths.stream().filter(path -> !isTestsOrSettings(path)).toList();
        for (Path path : wanted.isEmpty() ? paths : wanted) {
            try {
                for (Path file : filesIn(path)) {
                    if (seen.add(identityOf(file))) {
                        validations.add(new Validation(file.toString(), problemsOf(file, byName, valid)));
                    }
                }
            } catch (InvalidFileException e) {
                validations.add(new Validation(path.toString(), e.problems()));
            }
        }
        return List.copyOf(validations);
    }

    private List<Problem> problemsOf(Path file, Map<String, Path> byName, Consumer<CompiledWorkflow> valid) {
        try {
            CompiledWorkflow compiled = compiler.file(file);
            String name = compiled.workflow().name();
            List<Problem> problems = new ArrayList<>(compiled.warnings());
            Path other = byName.putIfAbsent(name, file);
            if (other != null) {
                problems.add(error(file, "workflow \"" + name + "\" is also defined in " + other, "name"));
            }
            valid.accept(compiled);
            return problems;
        } catch (InvalidFileException e) {
            return e.problems();
        }
    }

    private Path identityOf(Path file) {
        try {
            return workingDirectory.resolve(file).toRealPath();
        } catch (IOException reportedWhenRead) {
            return file;
        }
    }

    private List<Path> filesIn(Path path) {
        Path root = workingDirectory.resolve(path);
        if (!Files.isDirectory(root)) {
            return List.of(path);
        }
        List<Path> found = FileFinder.filesBelow(root, path, YAML).stream()
                .filter(file -> !isTestsOrSettings(file) && !compiler.isForeign(file))
                .toList();
        if (found.isEmpty()) {
            throw new InvalidFileException(List.of(error(path, "the folder holds no workflow (.yaml or .yml)", "")));
        }
        return found;
    }

    private boolean isTestsOrSettings(Path file) {
        return TESTS_OR_SETTINGS.matcher(String.valueOf(file.getFileName())).matches()
                && Files.exists(workingDirectory.resolve(file));
    }

    private static Problem error(Path file, String message, String path) {
        return new Problem(file.toString(), 0, 0, Problem.Severity.ERROR, message, path);
    }
}
