package dev.mantle.benchmarks.faults;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The service that the workflows call, outside the engine and its database. It notes each call, and answers with a sum
 * and the call's number. A call's body is its process, execution, path, attempt, key, status to answer with, and terms.
 */
final class LedgerService implements AutoCloseable {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private final ExternalObservations observations;
    private volatile @Nullable HeldCall hold;

    LedgerService(ExternalObservations observations) throws IOException {
        this.observations = observations;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1_024);
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    /** Leaves one of the process's next calls unanswered for now, which shows that it has a step in flight. */
    HeldCall hold(String process, int nth) {
        HeldCall next = new HeldCall(process, nth);
        hold = next;
        return next;
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            Instant arrived = Instant.now();
            List<String> words = List.of(
                    new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8).split(" ", -1));
            long sum = words.stream().skip(6).mapToLong(Long::parseLong).sum();
            int number = observations.called(arrived, words.subList(0, 5));
            HeldCall current = hold;
            if (current != null) {
                current.offer(words.get(0));
            }
            byte[] body = ("{\"n\": " + sum + ", \"call\": " + number + "}").getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().add("Content-Type", "application/json");
            exchange.sendResponseHeaders(Integer.parseInt(words.get(5)), body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    static final class HeldCall implements AutoCloseable {
        private final String process;
        private final CompletableFuture<Boolean> released = new CompletableFuture<>();
        private final AtomicBoolean held = new AtomicBoolean();
        private final AtomicInteger toPass;

        private HeldCall(String process, int nth) {
            this.process = process;
            toPass = new AtomicInteger(nth - 1);
        }

        private void offer(String caller) {
            if (caller.equals(process) && toPass.getAndDecrement() <= 0 && held.compareAndSet(false, true)) {
                released.join();
            }
        }

        void takeNext() {
            toPass.set(0);
        }

        boolean isHeld() {
            return held.get();
        }

        @Override
        public void close() {
            released.complete(true);
        }
    }
}
