package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Sends numbered webhooks as a careful sender would: each again and again, to any node, until it is acknowledged. */
final class Deliveries implements AutoCloseable {
    private static final int SENDERS = 8;

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ExecutorService senders = Executors.newFixedThreadPool(SENDERS);
    private final AtomicInteger acknowledged = new AtomicInteger();
    private final Fleet fleet;
    private int sent;

    Deliveries(Fleet fleet) {
        this.fleet = fleet;
    }

    /** Sends up to this number, spread over the time. */
    void sendUpTo(int last, Duration time) {
        long pause = time.toMillis() * SENDERS / Math.max(1, last - sent);
        while (sent < last) {
            int number = ++sent;
            senders.execute(() -> deliver(number, pause));
        }
    }

    int acknowledged() {
        return acknowledged.get();
    }

    private void deliver(int number, long pause) {
        try {
            TimeUnit.MILLISECONDS.sleep(pause);
            for (int tries = 0; !post((number + tries) % Fleet.SIZE, number); tries++) {
                TimeUnit.MILLISECONDS.sleep(50);
            }
            acknowledged.incrementAndGet();
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean post(int node, int number) throws InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + fleet.port(node) + "/hooks/mixed"))
                .headers("Content-Type", "application/json", "Idempotency-Key", Integer.toString(number))
                .timeout(Duration.ofSeconds(2))
                .POST(HttpRequest.BodyPublishers.ofString("{\"n\": " + number + "}"))
                .build();
        try {
            return client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode() < 300;
        } catch (IOException unanswered) {
            return false;
        }
    }

    @Override
    public void close() {
        senders.shutdownNow();
    }
}
