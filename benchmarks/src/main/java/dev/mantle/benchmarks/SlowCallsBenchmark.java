package dev.mantle.benchmarks;

import dev.mantle.application.Mantle;
import dev.mantle.application.MantleBuilder;
import dev.mantle.connectors.ConnectorsModule;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Starts 1,000 executions that call a server which answers none of them until it holds all. */
final class SlowCallsBenchmark implements Benchmark {
    private static final int CALLS = 1_000;
    private static final Duration MAX_WAIT = Duration.ofSeconds(15);
    private static final byte[] ANSWER =
            "HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n".getBytes(StandardCharsets.US_ASCII);

    @Override
    public void run(BenchmarkDatabase server, BenchmarkReport report) throws Exception {
        MantleBuilder builder = server.mantle().with(new ConnectorsModule());
        if (Runtime.version().feature() < 21) {
            report.line("without virtual threads a node takes 256 at a time, so its capacity is raised");
            builder.capacity(CALLS);
        }
        try (ServerSocket slow = new ServerSocket(0, CALLS, InetAddress.getLoopbackAddress());
                Mantle mantle = builder.start()) {
            mantle.workflows().applyText("""
                    name: caller
                    steps: [{name: call, action: http/request, timeout: 5m, params: {url: "http://127.0.0.1:%d/"}}]
                    """.formatted(slow.getLocalPort()));
            long began = System.nanoTime();
            LoadGenerator.repeat(8, CALLS, () -> mantle.executions().start("caller", Map.of()));
            List<Socket> held = gather(slow);
            report.line(
                    "%,d calls in flight after %.1f s, with %d platform threads and %.0f MB of live heap",
                    held.size(),
                    (double) (System.nanoTime() - began) / 1e9,
                    ManagementFactory.getThreadMXBean().getThreadCount(),
                    HeapSampler.liveMegabytes());
            report.target("all in flight at once", held.size() == CALLS);
            for (Socket call : held) {
                try (call) {
                    call.getOutputStream().write(ANSWER);
                }
            }
            server.await(held.size(), "mantle.workflow_executions where status = 'completed'");
        }
    }

    /** Accepts requests until all have arrived or no more come, and returns their connections. */
    private static List<Socket> gather(ServerSocket slow) throws IOException {
        slow.setSoTimeout((int) MAX_WAIT.toMillis());
        List<Socket> held = new ArrayList<>();
        try {
            while (held.size() < CALLS) {
                Socket call = slow.accept();
                BufferedReader request =
                        new BufferedReader(new InputStreamReader(call.getInputStream(), StandardCharsets.US_ASCII));
                BenchmarkReport.require("the request", "GET / HTTP/1.1", request.readLine());
                for (String header = request.readLine(); !header.isEmpty(); ) {
                    header = request.readLine();
                }
                held.add(call);
            }
            return held;
        } catch (SocketTimeoutException noMore) {
            return held;
        }
    }
}
