package dev.mantle.benchmarks;

import com.sun.net.httpserver.HttpServer;
import dev.mantle.application.Mantle;
import dev.mantle.domain.access.Role;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Runs a real server in a small heap under workloads that could hurt it, or the other executions on it. */
final class IsolationBenchmark {
    private static final String EXECUTIONS = "mantle.workflow_executions where ";
    private static final String ALERT = "hooks: {on_failure: [{name: alert, action: data/set}]}\n";
    private static final String RANDOM_TEXT = "{command: 'head -c 700000 /dev/urandom | base64 -w0'}";

    private final BenchmarkDatabase database;
    private final BenchmarkReport report;

    private IsolationBenchmark(BenchmarkDatabase database, BenchmarkReport report) {
        this.database = database;
        this.report = report;
    }

    static Benchmark of(Workload workload) {
        return (database, report) -> workload.run(new IsolationBenchmark(database, report));
    }

    interface Workload {
        void run(IsolationBenchmark benchmark) throws Exception;
    }

    void largeReplies() throws Exception {
        byte[] reply = IntStream.range(0, 80_000)
                .mapToObj(n ->
                        "{\"id\":%d,\"name\":\"item number %d\",\"tags\":[\"a\",\"b\"],\"ok\":true}".formatted(n, n))
                .collect(Collectors.joining(",", "[", "]"))
                .getBytes(StandardCharsets.UTF_8);
        HttpServer source = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 500);
        ExecutorService threads = Executors.newCachedThreadPool();
        source.setExecutor(threads);
        source.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, reply.length);
            exchange.getResponseBody().write(reply);
            exchange.close();
        });
        source.start();
        try (MantleServer server = serve(
                "512m",
                """
                name: fetch
                steps:
                  - {name: get, action: http/request, params: {url: "http://127.0.0.1:%d/"}}
                outputs: {last: "{{ steps.get.output.json[79999].id }}"}
                """.formatted(source.getAddress().getPort()),
                "name: small\nsteps: [{name: s, action: data/set}]")) {
            long began = System.nanoTime();
            for (int count = 0; count < 200; count++) {
                server.start("fetch");
            }
            long smallBegan = System.nanoTime();
            for (int count = 0; count < 5; count++) {
                server.start("small");
            }
            awaitEnds(server, "workflow = 'small'");
            double small = secondsSince(smallBegan);
            awaitEnds(server, "workflow = 'fetch'");
            report.line(
                    "200 replies of %.1f MB in 512 MB: all ended after %.0f s, and 5 small executions beside them took %.1f s; /healthz took %.2f s at most",
                    reply.length / 1e6, secondsSince(began), small, server.slowestHealthSeconds());
            report.target(
                    "all 205 complete, with no restart",
                    database.count(EXECUTIONS + "status = 'completed'") == 205 && server.restarts() == 0);
            report.target("/healthz answers within a second", server.slowestHealthSeconds() < 1);
        } finally {
            source.stop(0);
            threads.shutdownNow();
        }
    }

    void largeHistory() throws Exception {
        try (MantleServer server = serve(
                "160m",
                "name: hog\n" + ALERT + "steps: [{name: each, for_each: lists.range(2000), action: shell/run, params: "
                        + RANDOM_TEXT + "}]")) {
            long began = System.nanoTime();
            String id = server.start("hog");
            awaitEnds(server, "workflow = 'hog'");
            report.line("2,000 outputs of 0.9 MB in 160 MB: after %.0f s, %s", secondsSince(began), ending("hog"));
            report.target(
                    "it names its limit, and its hook runs",
                    ending("hog").contains("limits.execution_size") && hookRan(id) && server.restarts() == 0);
            show(server, id, 1 << 30);
        }
    }

    void growingList() throws Exception {
        try (MantleServer server = serve("256m", """
                name: accumulator
                steps:
                  - name: grow
                    while: loop.index < 4000
                    max_iterations: 10000
                    action: data/set
                    params: {all: "{{ default(loop.previous.all, []) + [sha256(string(loop.index))] }}"}
                outputs: {size: "{{ steps.grow.output.results[3999].all.size() }}"}
                """)) {
            long began = System.nanoTime();
            String id = server.start("accumulator");
            await(server, () -> database.count("mantle.unfinished_executions where journal_length > 6000") > 0);
            server.killAndRestart();
            awaitEnds(server, "workflow = 'accumulator'");
            report.line(
                    "a list that grows for 4,000 rounds in 256 MB, with a kill: after %.0f s, %s",
                    secondsSince(began), ending("accumulator"));
            report.target(
                    "it completes",
                    ending("accumulator").equals("completed {\"size\":4000}") && server.restarts() == 0);
            show(server, id, 500_000_000);
        }
    }

    void cancelWhileComputing() throws Exception {
        try (MantleServer server =
                serve("256m", """
                name: heavy
                steps:
                  - name: crunch
                    for_each: lists.range(10000)
                    action: data/set
                    params: {n: "{{ lists.range(600).map(i, lists.range(600).filter(j, j == i + loop.item).size()).sum() }}"}
                """, "name: nap\nsteps: [{name: s, action: flow/sleep, params: {duration: 2s}}]")) {
            List<String> heavy = List.of(server.start("heavy"), server.start("heavy"), server.start("heavy"));
            long began = System.nanoTime();
            server.start("nap");
            awaitEnds(server, "workflow = 'nap'");
            double nap = secondsSince(began);
            began = System.nanoTime();
            String status = server.cancel(heavy.get(0));
            double cancel = secondsSince(began);
            server.cancel(heavy.get(1));
            server.cancel(heavy.get(2));
            report.line(
                    "beside three executions that compute, a sleep of 2 s took %.1f s, and a cancel of one of them %.1f s",
                    nap, cancel);
            report.target(
                    "the cancel takes at most 2 s, and the sleep at most 4 s",
                    status.equals("cancelled") && cancel <= 2 && nap <= 4);
        }
    }

    void poison() throws Exception {
        try (MantleServer server = serve(
                "128m",
                """
                name: poison
                %ssteps:
                  - {name: child, action: workflow/run, params: {workflow: waits}}
                  - {name: rows, action: shell/run, params: %s}
                  - {name: wait, action: shell/run, params: {command: sleep 1}}
                  - {name: fill, depends_on: [wait], action: shell/run, params: {command: "true", stdin: "{{ jsonEncode(lists.range(60).map(i, steps.rows.output.stdout)) }}"}}
                """.formatted(ALERT, RANDOM_TEXT),
                "name: waits\nsteps: [{name: s, action: flow/approval}]",
                "name: innocent\nsteps: [{name: s, action: shell/run, params: {command: sleep 10}}]")) {
            for (int count = 0; count < 5; count++) {
                server.start("innocent");
            }
            String id = server.start("poison");
            awaitEnds(server, "workflow in ('poison', 'innocent', 'waits')");
            report.line(
                    "an execution that fills the heap, beside 5 others: after %d exits of the server, %s",
                    server.restarts(), ending("poison"));
            report.target(
                    "only it fails, its hook runs, and its child is cancelled",
                    ending("poison").contains("died 6 times")
                            && hookRan(id)
                            && ending("waits").startsWith("cancelled")
                            && database.count(EXECUTIONS + "workflow = 'innocent' and status = 'completed'") == 5);
        }
    }

    void largeItems() throws Exception {
        database.text("alter database mantle set statement_timeout = '200ms'");
        try (MantleServer server = serve(
                "2g",
                """
                name: big
                %ssteps:
                  - {name: rows, action: shell/run, params: %s}
                  - {name: each, for_each: "lists.range(75).map(i, steps.rows.output.stdout)", break_when: "true", action: data/set}
                """.formatted(ALERT, RANDOM_TEXT),
                "name: beside\nsteps: [{name: s, for_each: lists.range(20), action: shell/run, params: {command: sleep 0.1}}]")) {
            String id = server.start("big");
            for (int count = 0; count < 10; count++) {
                server.start("beside");
            }
            awaitEnds(server, "workflow in ('big', 'beside')");
            report.line("70 MB of loop items under a statement_timeout of 200 ms: %s", ending("big"));
            report.target(
                    "it names the timeout, its hook runs, and the others complete",
                    ending("big").contains("statement_timeout")
                            && hookRan(id)
                            && database.count(EXECUTIONS + "workflow = 'beside' and status = 'completed'") == 10);
        }
    }

    private void show(MantleServer server, String id, long historyBytes) throws Exception {
        long began = System.nanoTime();
        long shortest = LongStream.of(
                        server.command("logs", id), server.command("status", id), server.download("/executions/" + id))
                .min()
                .orElseThrow();
        double views = secondsSince(began);
        long json = Math.min(server.download("/api/v1/executions/" + id), server.command("logs", id, "-o", "json"));
        report.line(
                "logs, status and the console took %.1f s together; the API and logs -o json gave %d MB each",
                views, json / 1_000_000);
        report.target(
                "they all show it, in the same heap",
                shortest > 0 && json > historyBytes * 0.99 && server.restarts() == 0);
    }

    private MantleServer serve(String heap, String... workflows) throws IOException, InterruptedException {
        try (Mantle mantle = database.mantle().workers(false).start()) {
            Stream.of(workflows).forEach(mantle.workflows()::applyText);
            String key = mantle.keys().create("key-" + mantle.keys().list().size(), Role.ADMIN, null);
            return new MantleServer(database.folder(), database.url().revealed(), heap, key);
        }
    }

    private String ending(String workflow) {
        return database.text("select status || ' ' || coalesce(error, outputs::text) from " + EXECUTIONS
                + "workflow = '" + workflow + "'");
    }

    private boolean hookRan(String id) {
        return database.count("mantle.audit_events where execution_id = '" + id
                        + "' and resource_id = 'alert' and action = 'step.completed'")
                == 1;
    }

    private void awaitEnds(MantleServer server, String condition) throws Exception {
        await(server, () -> database.count("mantle.unfinished_executions where " + condition) == 0);
    }

    private static void await(MantleServer server, BooleanSupplier condition) throws Exception {
        for (long began = System.nanoTime(); !condition.getAsBoolean(); TimeUnit.MILLISECONDS.sleep(200)) {
            server.supervise();
            if (secondsSince(began) > 600) {
                throw new IllegalStateException("the executions did not end in ten minutes");
            }
        }
    }

    private static double secondsSince(long nanos) {
        return (double) (System.nanoTime() - nanos) / 1e9;
    }
}
