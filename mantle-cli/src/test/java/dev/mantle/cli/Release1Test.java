package dev.mantle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.postgres.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What release 1 stored opens whole and finishes, and what was written for that release still runs. */
class Release1Test extends InProcess {
    /** Is only read. */
    @RegisterExtension
    static final TestDatabase STORED = new TestDatabase();

    @RegisterExtension
    static final TestDatabase CONTINUED = new TestDatabase();

    @TempDir
    static Path output;

    private static String presentChecksum;

    @BeforeAll
    static void upgrade() throws Exception {
        presentChecksum = Release1Recording.restore(STORED);
        Release1Recording.runApplication("show", STORED, output);
    }

    @Test
    void itsMigrationHasNotChanged() {
        assertThat(presentChecksum).isEqualTo(Release1Recording.checksumOfV1(STORED));
    }

    @Test
    void theHistoryReadsAsItDidInRelease1() throws IOException {
        assertThat(Release1Recording.lines("shown.txt")).hasSizeGreaterThan(300);
        assertThat(output.resolve("shown.txt"))
                .usingCharset(UTF_8)
                .hasSameTextualContentAs(Release1Recording.FOLDER.resolve("shown.txt"), UTF_8);
    }

    @TestFactory
    Stream<DynamicTest> commandsPrintTheJsonThatTheyDidAndMayAddKeys() throws IOException {
        variables.put("MANTLE_DATABASE_URL", STORED.url());
        List<Path> files = Release1Recording.filesIn("commands");
        assertThat(files).isNotEmpty();
        return files.stream()
                .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> {
                    String[] recorded = Files.readString(file).split("\n", 2);
                    Result result =
                            mantle(("-o json " + recorded[0]).split(" ")).ok();
                    assertIncludes(recorded[0], result.json(), new JacksonJson().read(recorded[1]));
                }));
    }

    @TestFactory
    Stream<DynamicTest> itsExamplesAreValidAndPassTheirTests() throws IOException {
        List<Path> tests = Release1Recording.filesIn("examples").stream()
                .filter(file -> file.toString().endsWith(".test.yaml"))
                .toList();
        assertThat(tests).hasSize(14);
        return tests.stream()
                .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> {
                    mantle("validate", file.toString().replace(".test.yaml", ".yaml"))
                            .ok();
                    mantle("test", file.toString()).ok();
                }));
    }

    private static void assertIncludes(String path, Object actual, Object expected) {
        if (expected instanceof Map<?, ?> keys && actual instanceof Map<?, ?> found) {
            keys.forEach((key, value) -> {
                assertThat(found.containsKey(key))
                        .as("%s has the key %s", path, key)
                        .isTrue();
                assertIncludes(path + "." + key, found.get(key), value);
            });
        } else if (expected instanceof List<?> items && actual instanceof List<?> found) {
            assertThat(found).as(path).hasSameSizeAs(items);
            for (int i = 0; i < items.size(); i++) {
                assertIncludes(path + "[" + i + "]", found.get(i), items.get(i));
            }
        } else {
            assertThat(actual).as(path).isEqualTo(expected);
        }
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class WhenItsWorkIsContinued {
        private List<String> results;
        private Map<String, List<Call>> before;
        private Map<String, List<Call>> after;

        @BeforeAll
        void finish() throws Exception {
            Release1Recording.restore(CONTINUED);
            Release1Recording.runApplication("finish", CONTINUED, output);
            results = Files.readAllLines(output.resolve("results.txt"));
            before = Call.byLabel(Release1Recording.lines("calls.txt"));
            after = Call.byLabel(Files.readAllLines(output.resolve("calls.txt")));
        }

        @Test
        void keysStillLetInAndStoredVersionsAreNoChange() {
            assertThat(results).startsWith("key ['deploy', operator]", "key null", "new versions []");
        }

        @Test
        void whatWasSeenBeforeIsStillADuplicate() {
            assertThat(results)
                    .containsSequence(
                            "delivery-1 duplicate true",
                            "delivery-2 fired false",
                            "backfill [duplicate]",
                            "order-1 true");
        }

        /** "first" and "later" say which release made a call. */
        @Test
        void everyExecutionEndsWithResultsFromBeforeAndAfterTheUpgrade() {
            assertThat(results.subList(results.indexOf("asleep waiting") + 1, results.size()))
                    .containsExactly(
                            "approving completed {comment='fine'}",
                            "cancelled cancelled {}",
                            "cancelled cancelled {}",
                            "cancelled cancelled {}",
                            "draft completed {by=['first', 'first', 'first', 'first', 'later'], seen=['fast', 2, 2, 0]}",
                            "failed failed {}",
                            "failed failed {}",
                            "failed completed {by=['first', 'first', 'later', 'later']}",
                            "failed completed {by=['first', 'first', 'later', 'later']}",
                            "failed-parent failed {}",
                            "failed-parent completed {by=['first', 'first', 'later', 'later']}",
                            "finished completed {value={z=12345678901234567, a=1.0, text='é\\0'}}",
                            "finished completed {value={z=12345678901234567, a=1.0, text='new'}}",
                            "follower completed {}",
                            "in-hook failed {}",
                            "hook 'given up' {hour=0, by=['first', 'first', 'later']}",
                            "interrupted completed {statuses=['completed', 'failed', 'completed']}",
                            "looping completed {by=['first', 'later', 'later'], checkpoints=['first', 'first', 'later']}",
                            "orders completed {}",
                            "orders completed {}",
                            "orders completed {}",
                            "overdue failed {}",
                            "parent completed {comment='fine'}",
                            "pending completed {word='open sesame'}",
                            "queued completed {}",
                            "queued completed {}",
                            "queued completed {}",
                            "retrying completed {by='later'}",
                            "scheduled completed {}",
                            "scheduled completed {}",
                            "sleeping completed {by=['first', 'later']}");
        }

        @Test
        void onlyCallsThatWereInFlightOrHadFailedAreMadeAgain() {
            List<String> sameAttempt = List.of(
                    "looping/b",
                    "interrupted/again",
                    "draft/two",
                    "in-hook/two",
                    "cancelling/tell",
                    "failed/b",
                    "failed-child/b");

            assertThat(after.values()).allSatisfy(calls -> assertThat(calls).hasSize(1));
            assertThat(after.keySet())
                    .filteredOn(label -> before.containsKey(label) && !label.equals("retrying/flaky"))
                    .containsExactlyInAnyOrderElementsOf(sameAttempt);
            assertThat(sameAttempt)
                    .allSatisfy(label -> assertThat(after.get(label)).isEqualTo(before.get(label)));
            assertThat(after.get("retrying/flaky"))
                    .containsExactly(new Call(
                            "retrying/flaky",
                            2,
                            before.get("retrying/flaky").get(0).idempotencyKey()));
        }

        @Test
        void everyCallThatWasLeftIsMade() throws IOException {
            assertThat(after.keySet())
                    .filteredOn(label -> !before.containsKey(label))
                    .containsExactlyInAnyOrder(
                            "asleep/undo",
                            "asleep/tell",
                            "failed/c",
                            "failed-child/c",
                            "finished/3",
                            "follower/sleeping",
                            "looping/c",
                            "orders/2",
                            "orders/3",
                            "overdue/alert",
                            "queued/1",
                            "queued/2",
                            "queued/3",
                            "scheduled/2025-01-01T09:00:00Z",
                            "sleeping/1");
            assertThat(Files.readAllLines(output.resolve("calls.txt")))
                    .map(line -> Call.parse(line).label())
                    .containsSubsequence("queued/1", "queued/2", "queued/3");
        }
    }

    private record Call(String label, int attempt, String idempotencyKey) {
        static Call parse(String line) {
            String[] words = line.split(" ", 3);
            return new Call(words[0], Integer.parseInt(words[1]), words[2]);
        }

        static Map<String, List<Call>> byLabel(List<String> lines) {
            return lines.stream().map(Call::parse).collect(groupingBy(Call::label));
        }
    }
}
