package dev.mantle.application.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.execution.ExecutionStatus;
import dev.mantle.domain.value.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs generated workflows with and without interruptions, and compares all that they do. For a long run, set the
 * properties {@code oracle.workflows} and {@code oracle.seed}.
 */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class ReplayOracleTest {
    private static final int WORKFLOWS = Integer.getInteger("oracle.workflows", 200);
    private static final long FIRST_SEED = Long.getLong("oracle.seed", 1);
    private static final Path FAILED_WORKFLOWS = Path.of("target", "oracle");
    private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z");
    private static final Pattern FAILURE_IS_TOLERATED =
            Pattern.compile(":post/|>on_success/|>on_finish/|" + WorkflowGenerator.REFUSED);
    private static final Pattern LAST_HOOK = Pattern.compile(">on_(failure|cancel|finish)/");

    @TempDir
    Path folder;

    @Test
    void aRunThatIsSuspendedOrCrashesDoesWhatALiveRunDoes() throws IOException {
        forEachWorkflow(true, (node, generated, seed) -> {
            List<Duration> cancels = generated.cancels();
            List<String> live = runAndResume(node, RunMode.LIVE, cancels);
            for (RunMode mode :
                    List.of(RunMode.SUSPENDING, seed % 2 == 0 ? RunMode.CRASHING : RunMode.SUSPENDING_AND_CRASHING)) {
                assertSame(runAndResume(node, mode, cancels), live, mode + ", cancelled at " + cancels);
            }
        });
    }

    @Test
    void afterAnyFailureAPlainResumeRepeatsNothingAndDropsNothing() throws IOException {
        AtomicInteger resumed = new AtomicInteger();
        forEachWorkflow(false, (node, generated, seed) -> {
            RunTrace clean = node.run(RunMode.LIVE, List.of(), Set.of());
            assertThat(clean.root().error()).isNull();
            Random random = new Random(seed);
            // Up to two steps fail and a cancel may come. Each resume finds one step fewer failing.
            List<String> failing = new ArrayList<>(clean.effects().stream()
                    .filter(effect -> effect.succeeded()
                            && !FAILURE_IS_TOLERATED.matcher(effect.step()).find())
                    .map(OutsideWorld.Effect::step)
                    .toList());
            Collections.shuffle(failing, random);
            failing = failing.subList(0, Math.min(failing.size(), seed % 3 == 0 ? 1 : 2));
            RunMode mode = List.of(RunMode.values()).get(random.nextInt(RunMode.values().length));
            List<Duration> cancels =
                    seed % 3 == 0 ? List.of(Duration.of(1 + random.nextInt(4_000_000), ChronoUnit.MICROS)) : List.of();
            List<RunTrace> runs = new ArrayList<>(List.of(node.run(mode, cancels, Set.copyOf(failing))));
            while (runs.get(runs.size() - 1).root().status() != ExecutionStatus.COMPLETED) {
                assertThat(runs).as("runs that did not complete").hasSizeLessThan(4);
                failing = failing.subList(Math.min(1, failing.size()), failing.size());
                runs.add(node.resume(runs.get(runs.size() - 1), mode, Set.copyOf(failing)));
            }
            resumed.addAndGet(runs.size() > 1 ? 1 : 0);
            Predicate<String> partOfFailure = partOfFailure(runs);
            assertSame(effectsOf(runs, partOfFailure), effectsOf(List.of(clean), partOfFailure), "resumed " + mode);
            assertThat(withoutTimes(runs.get(runs.size() - 1).root().outputs()))
                    .isEqualTo(withoutTimes(clean.root().outputs()));
        });
        assertThat(resumed.get()).as("workflows that were resumed").isGreaterThanOrEqualTo(WORKFLOWS / 2);
    }

    private static List<String> runAndResume(SimulatedNode node, RunMode mode, List<Duration> cancels) {
        RunTrace first = node.run(mode, cancels, Set.of());
        Stream<String> resumed = first.root().status() == ExecutionStatus.COMPLETED
                ? Stream.empty()
                : node.resume(first, mode, Set.of()).describe().stream().map(line -> "resumed " + line);
        return Stream.concat(first.describe().stream(), resumed).toList();
    }

    /** The hooks that answer a failure belong to it: a workflow's last ones, and those of a failed step with a post hook. */
    private static Predicate<String> partOfFailure(List<RunTrace> runs) {
        List<String> hooks = new ArrayList<>();
        for (RunTrace run : runs.subList(0, runs.size() - 1)) {
            run.executions()
                    .forEach((name, execution) -> execution.steps().stream()
                            .filter(step -> String.valueOf(step.error()).contains(OutsideWorld.OUTAGE))
                            .filter(step -> execution.steps().stream()
                                    .anyMatch(other -> other.path().startsWith(step.path() + ":post/")))
                            .forEach(step -> hooks.add(name + ">" + step.path() + ":")));
        }
        return step -> LAST_HOOK.matcher(step).find() || hooks.stream().anyMatch(step::startsWith);
    }

    private static List<String> effectsOf(List<RunTrace> runs, Predicate<String> ignored) {
        return runs.stream()
                .flatMap(run -> run.effects().stream())
                .filter(effect -> effect.succeeded() && !ignored.test(effect.step()))
                .map(effect -> effect.step() + " " + withoutTimes(effect.params()))
                .sorted()
                .toList();
    }

    private static String withoutTimes(Object value) {
        return TIME.matcher(RunTrace.withoutIds(value)).replaceAll("(time)");
    }

    private static void assertSame(List<String> actual, List<String> expected, String what) {
        if (!actual.equals(expected)) {
            throw new AssertionError("%s%nonly there:%n%s%nonly in the undisturbed run:%n%s"
                    .formatted(what, difference(actual, expected), difference(expected, actual)));
        }
    }

    private static String difference(List<String> lines, List<String> without) {
        List<String> rest = new ArrayList<>(lines);
        without.forEach(rest::remove);
        return rest.stream()
                .limit(6)
                .map(line -> "  " + Text.abridge(line, 300))
                .collect(Collectors.joining("\n"));
    }

    private void forEachWorkflow(boolean races, Check check) throws IOException {
        Map<Long, Throwable> failures = new LinkedHashMap<>();
        for (long seed = FIRST_SEED; seed < FIRST_SEED + WORKFLOWS; seed++) {
            WorkflowGenerator generated = new WorkflowGenerator(seed, races);
            try (SimulatedNode node = new SimulatedNode(folder, generated.writeTo(folder))) {
                check.run(node, generated, seed);
            } catch (RuntimeException | AssertionError e) {
                failures.put(seed, e);
                generated.writeTo(FAILED_WORKFLOWS.resolve((races ? "replay-" : "resume-") + seed));
            }
        }
        if (!failures.isEmpty()) {
            String shown = failures.entrySet().stream()
                    .limit(8)
                    .map(failure -> "seed " + failure.getKey() + ": "
                            + failure.getValue().getMessage())
                    .collect(Collectors.joining("\n"));
            throw new AssertionError(
                    "%d workflows fail, and are kept in %s%n%s".formatted(failures.size(), FAILED_WORKFLOWS, shown),
                    failures.values().iterator().next());
        }
    }

    private interface Check {
        void run(SimulatedNode node, WorkflowGenerator generated, long seed);
    }
}
