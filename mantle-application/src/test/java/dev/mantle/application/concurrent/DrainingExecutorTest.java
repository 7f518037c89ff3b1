package dev.mantle.application.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DrainingExecutorTest {
    private final CountDownLatch threadsMayRun = new CountDownLatch(1);
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> new Thread(() -> {
        Uninterruptibles.awaitUninterruptibly(threadsMayRun);
        work.run();
    }));
    private final DrainingExecutor executor = new DrainingExecutor(threads);

    @AfterEach
    void stop() {
        threads.shutdownNow();
    }

    @Test
    void noTaskWaitsBehindOneThatBlocks() throws InterruptedException {
        CountDownLatch allRunning = new CountDownLatch(50);
        for (int task = 0; task < 50; task++) {
            executor.execute(() -> {
                allRunning.countDown();
                Uninterruptibles.awaitUninterruptibly(allRunning);
            });
        }

        threadsMayRun.countDown();

        assertThat(allRunning.await(30, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void anInterruptDoesNotReachTheNextTask() {
        List<CompletableFuture<Boolean>> beganInterrupted = new CopyOnWriteArrayList<>();
        for (int task = 0; task < 100; task++) {
            beganInterrupted.add(CompletableFuture.supplyAsync(
                    () -> {
                        boolean interrupted = Thread.currentThread().isInterrupted();
                        Thread.currentThread().interrupt();
                        return interrupted;
                    },
                    executor));
        }

        threadsMayRun.countDown();

        assertThat(beganInterrupted).map(CompletableFuture::join).containsOnly(false);
    }

    @Test
    void aShutdownInterruptsQueuedTasksAndRefusesNewOnes() {
        List<CompletableFuture<Boolean>> interrupted = List.of(
                CompletableFuture.supplyAsync(Thread::interrupted, executor),
                CompletableFuture.supplyAsync(Thread::interrupted, executor));

        threads.shutdownNow();
        threadsMayRun.countDown();

        assertThat(interrupted).map(CompletableFuture::join).containsOnly(true);
        assertThatThrownBy(() -> executor.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
    }
}
