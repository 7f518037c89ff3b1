package dev.mantle.connectors.ai;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Injector;
import dev.mantle.application.Mantle;
import dev.mantle.application.inmemory.InMemoryModule;
import dev.mantle.application.simulation.DryRun;
import dev.mantle.application.simulation.SimulationRequest;
import dev.mantle.application.simulation.TestReport;
import dev.mantle.application.simulation.WorkflowSimulator;
import dev.mantle.application.simulation.WorkflowTestRunner;
import dev.mantle.application.wiring.GuiceModuleAdapter;
import dev.mantle.connectors.ConnectorsModule;
import dev.mantle.connectors.ai.chat.LenientJson;
import dev.mantle.connectors.ai.schema.SchemaValidator;
import dev.mantle.domain.definition.DefinitionProvider;
import dev.mantle.domain.store.ExecutionStore;
import dev.mantle.domain.store.NewExecution;
import dev.mantle.domain.workflow.Problem;
import dev.mantle.domain.workflow.Validation;
import jakarta.inject.Provider;
import java.io.File;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelLanguageTest extends ModelTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tools: '{{ env.TOOLS }}'                                       | must be a list
            tools: [{name: a}]                                             | action is required
            tools: [{name: a b, action: data/set}]                         | each tool needs a name
            tools: [{name: a, action: data/set}, {name: a, action: log/write, params: {message: x}}] | two tools are named "a"
            tools: [{name: a, action: data/set, parms: {}}]                | did you mean "params"
            tools: [{name: a, action: http/reqest}]                        | did you mean "http/request"
            tools: [{name: a, action: http/request}]                       | http/request needs the param "url"
            tools: [{name: a, action: flow/approval}]                      | can only be a step, not a tool
            tools: [{name: a, action: data/set, input_schema: {type: array}}] | must be a map with type: object
            tools: [{name: a, action: shell/run, input_schema: {properties: {command: {}}}}] | raw(tool_input.command)
            tools: [{name: a, action: shell/run, input_schema: {properties: {script_file: {}}}}] | only the workflow can give
            tools: [{name: a, action: shell/run, params: {command: '{{ tool_input.c }}'}}] | would run data as code
            tools: [{name: a, action: data/set, description: '{{ tool_input.c }}'}] | tool_input exists only in the params
            tools: [{name: a, action: data/set, params: {a: '{{ steps.gone.output }}'}}] | unknown step "gone"
            system_prompt: '{{ reply }}'                                   | reply exists only in stop_when
            stop_when: replay == 'x'                                       | unknown variable "replay"
            continue_from: gone                                            | unknown step "gone"
            continue_from: ask                                             | cycle
            continue_from: '{{ env.X }}'                                   | must be the name of a step
            output_schema: {$ref: other.json}                              | nothing is fetched
            max_turns: 0                                                   | must be above 0
            dir: here                                                      | "dir" does not apply to the provider openai
            """)
    void validationSaysWhatIsWrong(String param, String message) {
        List<Validation> found = node().workflows().validate(List.of(file(step("ai/conversation", "", param))));

        assertThat(found.get(0).problems())
                .map(Problem::message)
                .singleElement()
                .asString()
                .contains(message);
    }

    @Test
    void aDryRunShowsWhatIsEvaluatedLaterAsItIsWritten() {
        Injector engine = engine();
        Path file = file(step("ai/conversation", "", """
                stop_when: turn > 1
                tools:
                  - name: get
                    action: http/request
                    input_schema: {properties: {url: {type: string}}}
                    params: {headers: {Authorization: Bearer abc, X-Page: "{{ tool_input.url }}"}}
                """));

        DryRun dry = engine.getInstance(WorkflowSimulator.class)
                .dryRun(new SimulationRequest(
                        engine.getInstance(DefinitionProvider.class).read(file), Map.of(), Map.of()));

        assertThat(dry.error()).isNull();
        assertThat(dry.steps().get(0).params().toString())
                .contains("stop_when=turn > 1", "X-Page={{ tool_input.url }}", "Authorization=***");
        assertThat(server.requests).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tools: [{name: a, action: test/note}]                        | test/note       | false
            tools: [{name: a, action: shell/run, params: {command: ls}}] | shell/run       | true
            provider: claude                                             | ai/conversation | true
            """)
    void toolsAndAgentsDecideWhichNodeMayRunAnExecution(String param, String needed, boolean pinned) {
        List<NewExecution> created = new CopyOnWriteArrayList<>();
        ExecutionStore store = (ExecutionStore) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ExecutionStore.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("create")) {
                        ((List<?>) arguments[0]).forEach(one -> created.add((NewExecution) one));
                    }
                    return method.invoke(database.executions(), arguments);
                });
        start(builder(binder -> binder.bind(ExecutionStore.class).toInstance(store))
                .workers(false));

        run(step("ai/conversation", "if: 'false'", param));

        assertThat(created.get(0).actions()).contains("ai/conversation", needed);
        assertThat(created.get(0).pinnedHost() != null).isEqualTo(pinned);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fetch-and-summarize", "ai-data-enrichment", "model-with-tools"})
    void theExamplesAreValidAndPassTheirTests(String name) {
        Path examples = Path.of("..", "examples").toAbsolutePath();

        TestReport report = engine().getInstance(WorkflowTestRunner.class).run(examples.resolve(name + ".test.yaml"));

        assertThat(node().workflows()
                        .validate(List.of(examples.resolve(name + ".yaml")))
                        .get(0)
                        .problems())
                .isEmpty();
        assertThat(report.error()).isNull();
        assertThat(report.results())
                .isNotEmpty()
                .allSatisfy(result -> assertThat(result.failures()).isEmpty());
    }

    @Test
    void noLibraryOfTheModelsIsLoadedUntilAModelStepRuns() throws Exception {
        Path workflow = file(step(
                "ai/conversation",
                "if: 'false'",
                "output_schema: {type: object}\ntools: [{name: a, action: data/set}]"));
        File log = folder.resolve("log").toFile();
        Process host = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Xlog:class+load:file=classes",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Embedder.class.getName(),
                        workflow.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log)
                .start();

        assertThat(host.waitFor()).as(Files.readString(log.toPath())).isZero();
        assertThat(Files.readAllLines(folder.resolve("classes")))
                .anyMatch(line -> line.contains("ConversationAction"))
                .filteredOn(Pattern.compile("com\\.knuddels|com\\.networknt|jackson\\.databind|org\\.apache\\.hc")
                        .asPredicate())
                .isEmpty();
    }

    @Test
    void theEditorSchemaKnowsTheKeysOfATool() {
        LenientJson written = LenientJson.parse(node().workflows().schema(), ModelServer.JSON);
        SchemaValidator editor = new SchemaValidator("it", written.members(), ModelServer.JSON);
        String workflow = """
                {'name': 'w', 'token_budget': 5, 'steps': [{'name': 'a', 'action': 'ai/completion',
                 'params': {'model': 'm', 'prompt': 'p', 'tools': [{'name': 't', 'action': 'data/set', '%s': {}}]}}]}""";

        assertThat(editor.check(parse(workflow.formatted("params")))).isEmpty();
        assertThat(editor.check(parse(workflow.formatted("parms"))))
                .get()
                .asString()
                .contains("parms");
    }

    private Injector engine() {
        AtomicReference<Provider<Injector>> injector = new AtomicReference<>();
        start(builder().with(new GuiceModuleAdapter(binder -> injector.set(binder.getProvider(Injector.class)))));
        return injector.get().get();
    }

    static final class Embedder {
        private Embedder() {}

        public static void main(String[] args) {
            try (Mantle mantle = Mantle.builder()
                    .with(new GuiceModuleAdapter(new InMemoryModule()))
                    .with(new ConnectorsModule())
                    .start()) {
                mantle.workflows().apply(Path.of(args[0]));
                mantle.executions().run("w", Map.of());
            }
        }
    }
}
