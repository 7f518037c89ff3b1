package dev.mantle.triggers.email;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import jdk.net.ExtendedSocketOptions;

/** Stands between Mantle and an IMAP server on loopback, where a test can see and change each line. */
final class FaultyImapProxy implements AutoCloseable {
    private static final Pattern TAGGED = Pattern.compile("[A-Z]+[0-9]+ ");

    final List<String> commands = new CopyOnWriteArrayList<>();
    final AtomicInteger connections = new AtomicInteger();

    /** Null swallows the line. */
    volatile UnaryOperator<String> toServer = line -> line;

    volatile UnaryOperator<String> toClient = line -> line;

    private final Semaphore turn = new Semaphore(1, true);
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    FaultyImapProxy(int serverPort) throws IOException {
        threads.execute(() -> accept(serverPort));
    }

    int port() {
        return listener.getLocalPort();
    }

    long count(String part) {
        return commands.stream().filter(command -> command.contains(part)).count();
    }

    void dropConnections() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        dropConnections();
        threads.shutdownNow();
    }

    private void accept(int serverPort) {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
                sockets.addAll(List.of(client, server));
                connections.incrementAndGet();
                relay(client, server);
            }
        } catch (IOException | RejectedExecutionException closed) {
            // The test is over.
        }
    }

    /** Commands take turns, since GreenMail fails when two sessions change a folder at the same moment. */
    private void relay(Socket client, Socket server) {
        AtomicBoolean hasTurn = new AtomicBoolean();
        Runnable endTurn = () -> turn.release(hasTurn.getAndSet(false) ? 1 : 0);
        threads.execute(() -> {
            pump(server, client, line -> {
                if (TAGGED.matcher(line).lookingAt()) {
                    endTurn.run();
                }
                return toClient.apply(line);
            });
            endTurn.run();
        });
        threads.execute(() -> {
            pump(client, server, line -> {
                String changed = toServer.apply(line);
                commands.add(line);
                if (changed != null && TAGGED.matcher(changed).lookingAt()) {
                    turn.acquireUninterruptibly();
                    hasTurn.set(true);
                }
                return changed;
            });
            endTurn.run();
        });
    }

    private static void pump(Socket from, Socket to, UnaryOperator<String> change) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            InputStream in = new BufferedInputStream(from.getInputStream());
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            for (int b = in.read(); b >= 0; b = in.read()) {
                line.write(b);
                if (b == '\n') {
                    String changed = change.apply(line.toString(StandardCharsets.ISO_8859_1));
                    to.getOutputStream().write(requireNonNullElse(changed, "").getBytes(StandardCharsets.ISO_8859_1));
                    line.reset();
                    // GreenMail holds back each further line until this one is acknowledged, which would take 40 ms.
                    if (from.supportedOptions().contains(ExtendedSocketOptions.TCP_QUICKACK)) {
                        from.setOption(ExtendedSocketOptions.TCP_QUICKACK, true);
                    }
                }
            }
        } catch (IOException closed) {
            // One side has gone, and the other is closed with it.
        }
    }
}
