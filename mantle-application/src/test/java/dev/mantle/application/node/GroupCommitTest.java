package dev.mantle.application.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.UnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
    private final List<List<Integer>> batches = new CopyOnWriteArrayList<>();
    private final List<Thread> writers = new CopyOnWriteArrayList<>();
    private final GroupCommit<Integer, Integer> commits = new GroupCommit<>(this::write, item -> 1);
    private final Thread writer = new Thread(commits::serve);

    private List<Integer> write(List<Integer> batch) {
        if (Thread.currentThread().isInterrupted()) {
            throw new UnavailableException("interrupted", null);
        } else if (batch.contains(-1)) {
            throw new MantleException("a bad row");
        }
        batches.add(batch);
        writers.add(Thread.currentThread());
        return batch;
    }

    @BeforeEach
    void start() {
        writer.start();
        await().pollDelay(Duration.ZERO).until(() -> writer.getState() == Thread.State.TIMED_WAITING);
    }

    @AfterEach
    void stop() throws InterruptedException {
        writer.interrupt();
        writer.join();
    }

    @Test
    void anItemThatIsAloneIsWrittenByItsCaller() {
        CompletableFuture<Integer> answer = commits.add(1);

        commits.writeNow();

        assertThat(answer).isCompletedWithValue(1);
        assertThat(writers).containsExactly(Thread.currentThread());
    }

    @Test
    void anInterruptedCallerLeavesItsItemToTheWriter() {
        CompletableFuture<Integer> answer = commits.add(1);
        Thread.currentThread().interrupt();

        commits.writeNow();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(answer.join()).isEqualTo(1);
        assertThat(writers).containsExactly(writer);
    }

    @Test
    void anInterruptedWriteIsRepeatedAsItWasWithoutWhatCameSince() throws InterruptedException {
        AtomicReference<Runnable> meanwhile = new AtomicReference<>();
        GroupCommit<Integer, Integer> interrupted = new GroupCommit<>(
                batch -> {
                    meanwhile.getAndSet(() -> {}).run();
                    return write(batch);
                },
                item -> 1);
        meanwhile.set(() -> {
            CompletableFuture<Integer> unused = interrupted.add(2);
            Thread.currentThread().interrupt();
        });
        CompletableFuture<Integer> unused = interrupted.add(1);
        interrupted.writeNow();
        assertThat(Thread.interrupted()).isTrue();

        Thread repeater = new Thread(interrupted::serve);
        repeater.start();
        await().pollDelay(Duration.ZERO).until(interrupted::isIdle);
        repeater.interrupt();
        repeater.join();

        assertThat(batches).containsExactly(List.of(1), List.of(2));
    }

    @Test
    void aBadItemFailsNoOtherInItsBatch() {
        List<CompletableFuture<Integer>> answers =
                Stream.of(1, -1, 2, 3).map(commits::add).toList();

        commits.writeNow();

        assertThat(answers.get(3).join()).isEqualTo(3);
        assertThat(answers.get(1)).isCompletedExceptionally();
        assertThat(batches).containsExactly(List.of(1), List.of(2, 3));
    }

    @Test
    void racingCallersAreAllAnsweredAndWrittenOnceInTheirOrder() {
        int each = 400;
        ExecutorService callers = Executors.newFixedThreadPool(4);
        IntStream.range(0, 4)
                .mapToObj(caller -> CompletableFuture.runAsync(
                        () -> {
                            for (int item = caller * each; item < (caller + 1) * each; item += 2) {
                                CompletableFuture<Integer> unawaited = commits.add(item);
                                if (item % 3 == 0) {
                                    commits.writeSoon();
                                }
                                CompletableFuture<Integer> awaited = commits.add(item + 1);
                                commits.writeNow();
                                assertThat(awaited.join()).isEqualTo(item + 1);
                                assertThat(unawaited).isCompletedWithValue(item);
                                assertThat(commits.await(-2)).isEqualTo(-2);
                            }
                        },
                        callers))
                .toList()
                .forEach(CompletableFuture::join);
        callers.shutdown();

        List<Integer> written =
                batches.stream().flatMap(List::stream).filter(item -> item >= 0).toList();
        assertThat(written).hasSize(4 * each).doesNotHaveDuplicates();
        assertThat(written.stream()
                        .collect(Collectors.groupingBy(item -> item / each))
                        .values())
                .allSatisfy(ofOneCaller -> assertThat(ofOneCaller).isSorted());
    }

    @Test
    void aClosedWriterRefusesWhatComes() throws InterruptedException {
        stop();

        CompletableFuture<Integer> answer = commits.add(1);
        commits.writeNow();

        assertThatThrownBy(answer::join).hasCauseInstanceOf(UnavailableException.class);
        assertThat(batches).isEmpty();
    }
}
