package dev.mantle.benchmarks;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Relays connections to a server on loopback, and keeps what the server sends. */
final class RecordingProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
    private final ByteArrayOutputStream received = new ByteArrayOutputStream();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    RecordingProxy(int serverPort) throws IOException {
        var unused = threads.submit(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
                threads.execute(() -> pump(client, server, OutputStream.nullOutputStream()));
                threads.execute(() -> pump(server, client, received));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** One character for each byte since the last call. */
    String takeReceived() {
        String text = received.toString(StandardCharsets.ISO_8859_1);
        received.reset();
        return text;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }

    private static void pump(Socket from, Socket to, OutputStream copy) {
        try (from;
                to) {
            byte[] buffer = new byte[8192];
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                copy.write(buffer, 0, count);
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException closed) {
            // One side closed its connection, so the other is closed too.
        }
    }
}
