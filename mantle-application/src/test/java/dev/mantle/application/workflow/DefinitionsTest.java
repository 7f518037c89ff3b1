package dev.mantle.application.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.definition.Step;
import dev.mantle.domain.definition.Workflow;
import dev.mantle.domain.definition.WorkflowDefinition;
import dev.mantle.domain.value.Limits;
import dev.mantle.domain.workflow.InvalidFileException;
import dev.mantle.domain.workflow.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DefinitionsTest extends OnWorkbench {
    private static final String BUNDLING = """
            name: w
            steps:
              - {name: a, template: t}
              - {name: b, action: model/ask, params: {prompt_file: p.md}}
            """;

    @BeforeEach
    void writeBundledFiles() {
        bench.write("templates/t.yaml", STEPS);
        bench.write(".mantle/prompts/p.md", "\uFEFFSay {{ this }}\r\n");
    }

    @Test
    void aStoredVersionOpensWithoutItsDiskItsActionsOrItsLimits(@TempDir Path elsewhere) {
        WorkflowDefinition read = bench.definitions.read(bench.write("w.yaml", BUNDLING));
        bench.workflows.apply(Path.of("w.yaml"));
        ActionDeclaration stricter = ActionDeclaration.named("data/set", "")
                .param(Param.required("new", ParamType.STRING, ""))
                .build();

        Workflow opened = new Workbench(elsewhere, bench.database, List.of(stricter), new Limits(1, 1, 1, 1, 1))
                .definitions
                .stored("w", null)
                .workflow();

        assertThat(Workbench.params(opened.body().steps().get(1))).isEqualTo(Map.of("prompt_file", "Say {{ this }}\n"));
        assertThat(opened.allSteps().map(Step::digest))
                .isEqualTo(read.workflow().allSteps().map(Step::digest).toList());
    }

    @Test
    void textCannotNameFiles() {
        assertThatThrownBy(() -> bench.workflows.applyText(BUNDLING))
                .isInstanceOfSatisfying(
                        InvalidFileException.class,
                        e -> assertThat(e.problems())
                                .allMatch(problem -> problem.message().contains("cannot name files"))
                                .extracting(Problem::path)
                                .containsExactly("steps[0].template", "steps[1].params.prompt_file"));
    }

    @Test
    void aFileThatWasNotBundledFailsItsStepInsteadOfPassingForItsText() {
        new Workbench(bench.folder, bench.database, List.of(), Limits.DEFAULT)
                .workflows.applyText("name: w\nsteps: [{name: b, action: model/ask, params: {prompt_file: p.md}}]");
        Step step = bench.definitions.stored("w", 1).workflow().body().steps().get(0);

        assertThatThrownBy(() -> Workbench.params(step))
                .hasMessageStartingWith("the file \"p.md\" was not stored with this version");
    }

    @Test
    void aVersionIsCompiledOnceAndTheLatestIsFollowed() {
        bench.workflows.applyText("name: w\n" + STEPS);
        WorkflowDefinition first = bench.definitions.stored("w", null);
        bench.workflows.applyText("name: w\ndescription: two\n" + STEPS);

        assertThat(bench.definitions.stored("w", 1)).isSameAs(first);
        assertThat(bench.definitions.stored("w", null).workflow().description()).isEqualTo("two");
    }

    @Test
    void aFileIsTheLatestVersionOnlyWhileItAndItsFilesAreUnchanged() {
        Path file = bench.write("w.yaml", BUNDLING);
        assertThat(bench.definitions.identify(bench.definitions.read(file)).version())
                .isNull();
        bench.workflows.apply(file);
        assertThat(bench.definitions.identify(bench.definitions.read(file)).version())
                .isEqualTo(1);

        bench.write("p.md", "Nearer");
        WorkflowDefinition draft = bench.definitions.identify(bench.definitions.read(file));
        WorkflowDefinition reopened = new Workbench(bench.folder.resolve("nowhere")).definitions.draft(draft.source());

        assertThat(draft.version()).isNull();
        assertThat(Workbench.params(reopened.workflow().body().steps().get(1))).containsEntry("prompt_file", "Nearer");
    }

    @Test
    void anUnknownNameOrVersionSaysWhich() {
        assertThatThrownBy(() -> bench.definitions.stored("w", 2))
                .isInstanceOf(NotFoundException.class)
                .hasMessage("workflow \"w\" not found — have you run 'mantle apply'?");
        bench.workflows.applyText("name: w\n" + STEPS);
        assertThatThrownBy(() -> bench.definitions.stored("w", 2))
                .hasMessage("workflow \"w\" has no version 2; its latest is 1");
    }
}
