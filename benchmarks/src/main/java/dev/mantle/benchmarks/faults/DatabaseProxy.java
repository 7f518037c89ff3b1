package dev.mantle.benchmarks.faults;

import dev.mantle.domain.database.DatabaseUrl;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.IntSupplier;
import java.util.function.UnaryOperator;

/** A proxy between the nodes and the database, with a port for each database host. */
final class DatabaseProxy implements AutoCloseable {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<ServerSocket> listeners = new ArrayList<>();
    private final Set<ProxiedConnection> links = ConcurrentHashMap.newKeySet();
    private final CommitInterceptor interceptor = new CommitInterceptor();
    private final DatabaseSetup database;
    private final UnaryOperator<String> rewrite;

    /** @param rewrite changes the text of each statement on its way */
    DatabaseProxy(DatabaseSetup database, UnaryOperator<String> rewrite) throws IOException {
        this.database = database;
        this.rewrite = rewrite;
        for (IntSupplier host : database.hosts()) {
            ServerSocket listener = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
            listeners.add(listener);
            threads.execute(() -> accept(listener, host));
        }
    }

    String urlFor(String process) {
        DatabaseUrl direct = database.primary().url();
        Map<String, String> options = new TreeMap<>(direct.options());
        options.putAll(database.options());
        options.put("ApplicationName", process);
        List<DatabaseUrl.Server> servers = listeners.stream()
                .map(listener -> new DatabaseUrl.Server("127.0.0.1", listener.getLocalPort()))
                .toList();
        return new DatabaseUrl(servers, direct.user(), direct.password(), direct.database(), options).revealed();
    }

    CommitInterceptor interceptor() {
        return interceptor;
    }

    void cutAll() {
        links.forEach(ProxiedConnection::cut);
    }

    private void accept(ServerSocket listener, IntSupplier host) {
        try {
            while (true) {
                ProxiedConnection link = new ProxiedConnection(listener.accept());
                threads.execute(() -> serve(link, host.getAsInt()));
            }
        } catch (IOException | RejectedExecutionException closed) {
            // The run is over.
        }
    }

    private void serve(ProxiedConnection link, int port) {
        links.add(link);
        if (link.connect(port)) {
            threads.execute(() -> link.relayRequests(rewrite));
            link.relayAnswers(interceptor);
        }
        links.remove(link);
    }

    @Override
    public void close() throws IOException {
        for (ServerSocket listener : listeners) {
            listener.close();
        }
        cutAll();
        threads.shutdownNow();
    }
}
