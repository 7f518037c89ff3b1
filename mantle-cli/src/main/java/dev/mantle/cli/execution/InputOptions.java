package dev.mantle.cli.execution;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.format.yaml.DocumentLoader;
import dev.mantle.application.format.yaml.ProblemCollector;
import dev.mantle.application.workflow.input.InputCollector;
import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.NameValuePair;
import dev.mantle.domain.definition.InputDeclaration;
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
    private List<NameValuePair> pairs = new ArrayList<>();

    @Option(
            names = "--input-file",
            paramLabel = "FILE",
            description = "Inputs as JSON or YAML. --input wins over them.")
    private @Nullable Path file;

    Map<String, @Nullable Object> read(CommandContext context, Map<String, InputDeclaration> declared) {
        Map<String, @Nullable Object> given = new LinkedHashMap<>();
        if (file != null) {
            ProblemCollector problems = new ProblemCollector();
            DocumentField inputs = DocumentLoader.data(context.process().locate(file), problems);
            if (!inputs.isPresent()) {
                inputs.error("the file is empty; write {} if every input is to keep its default");
            }
            given.putAll(InputCollector.given(inputs, declared));
            problems.throwIfErrors();
        }
        given.putAll(NameValuePair.toMap(pairs));
        return given;
    }
}
