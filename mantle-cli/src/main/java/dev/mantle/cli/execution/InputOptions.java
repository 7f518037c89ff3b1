package dev.mantle.cli.execution;

import dev.mantle.application.language.input.InputCollectionService;
import dev.mantle.application.language.yaml.Documents;
import dev.mantle.application.language.yaml.Field;
import dev.mantle.application.language.yaml.Problems;
import dev.mantle.cli.command.Pair;
import dev.mantle.cli.command.Session;
import dev.mantle.domain.definition.Input;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give a workflow its inputs. */
final class InputOptions {
    @Option(names = "--input", paramLabel = "NAME=VALUE", description = "An input. Repeat it for more.")
    private List<Pair> pairs = new ArrayList<>();

    @Option(
            names = "--input-file",
            paramLabel = "FILE",
            description = "Inputs as JSON or YAML. --input wins over them.")
    private @Nullable Path file;

    Map<String, @Nullable Object> read(Session session, Map<String, Input> declared) {
        Map<String, @Nullable Object> given = new LinkedHashMap<>();
        if (file != null) {
            Problems problems = new Problems();
            Field inputs = Documents.data(session.host().locate(file), problems);
            if (!inputs.isPresent()) {
                inputs.error("the file is empty; write {} if every input is to keep its default");
            }
            given.putAll(InputCollectionService.given(inputs, declared));
            problems.throwIfErrors();
        }
        given.putAll(Pair.toMap(pairs));
        return given;
    }
}
