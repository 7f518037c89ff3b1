package dev.mantle.benchmarks.faults;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;

/** Relays connections to the database, and cuts them when told to. */
final class Cutter implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicInteger answersToLose = new AtomicInteger();

    Cutter(int databasePort) throws IOException {
        threads.execute(() -> accept(databasePort));
    }

    int port() {
        return listener.getLocalPort();
    }

    void cutAll() {
        sockets.forEach(this::shut);
    }

    /** The next answers that confirm a commit are dropped with their connections. */
    void loseCommitAnswers(int count) {
        answersToLose.set(count);
    }

    private void accept(int databasePort) {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                threads.execute(() -> connect(client, databasePort));
            } catch (IOException | RejectedExecutionException closed) {
                return;
            }
        }
    }

    private void connect(Socket client, int databasePort) {
        try {
            Socket database = new Socket(InetAddress.getLoopbackAddress(), databasePort);
            threads.execute(() -> relay(client, database, false));
            relay(database, client, true);
        } catch (IOException away) {
            shut(client);
        }
    }

    private void relay(Socket from, Socket to, boolean answers) {
        sockets.add(from);
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = from.getInputStream()) {
            to.setTcpNoDelay(true);
            for (int count = in.read(buffer);
                    count > 0 && !(answers && loses(buffer, count));
                    count = in.read(buffer)) {
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException cut) {
            // Both ends are shut below.
        }
        shut(from);
        shut(to);
    }

    private boolean loses(byte[] answer, int length) {
        return answersToLose.get() > 0
                && new String(answer, 0, length, StandardCharsets.ISO_8859_1).contains("COMMIT")
                && answersToLose.getAndDecrement() > 0;
    }

    private void shut(Socket socket) {
        try (socket) {
            sockets.remove(socket);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cutAll();
        threads.shutdownNow();
    }
}
