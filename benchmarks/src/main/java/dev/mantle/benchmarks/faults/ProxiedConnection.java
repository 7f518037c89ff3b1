package dev.mantle.benchmarks.faults;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HashSet;
import java.util.Set;
import java.util.function.UnaryOperator;

/** One relayed connection. It reads just enough of PostgreSQL's protocol to know when a transaction has committed. */
final class ProxiedConnection {
    private static final int BUFFER = 1 << 16;

    private final Socket node;
    private final Socket database = new Socket();

    ProxiedConnection(Socket node) {
        this.node = node;
    }

    boolean connect(int port) {
        try {
            database.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            database.setTcpNoDelay(true);
            node.setTcpNoDelay(true);
            return true;
        } catch (IOException away) {
            cut();
            return false;
        }
    }

    void relayRequests(UnaryOperator<String> rewrite) {
        try (Inbound in = new Inbound(node)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            ProtocolMessage.readFirst(in).writeTo(out);
            while (true) {
                if (in.isDrained()) {
                    flush(out, database);
                }
                ProtocolMessage.read(in).withStatement(rewrite).writeTo(out);
            }
        } catch (IOException ended) {
            cut();
        }
    }

    void relayAnswers(CommitInterceptor interceptor) {
        try (Inbound in = new Inbound(database)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Set<String> changes = new HashSet<>();
            while (true) {
                ProtocolMessage message = ProtocolMessage.read(in);
                message.witnessed().ifPresentOrElse(changes::add, () -> message.writeTo(out));
                if (message.isError()) {
                    changes.clear();
                } else if (message.endsTransaction() && !changes.isEmpty()) {
                    if (!interceptor.letThrough(changes)) {
                        break;
                    }
                    changes.clear();
                }
                // A reply that may still be dropped is buffered until it is complete.
                if (message.endsAnswer() || (changes.isEmpty() && in.isDrained())) {
                    flush(out, node);
                }
            }
        } catch (IOException ended) {
            // Both ends are closed below.
        }
        cut();
    }

    private static void flush(ByteArrayOutputStream out, Socket to) throws IOException {
        out.writeTo(to.getOutputStream());
        out.reset();
    }

    void cut() {
        try (node;
                database) {
            // Nothing to do but close both ends.
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Tells without a system call whether more has arrived. */
    private static final class Inbound extends BufferedInputStream {
        Inbound(Socket socket) throws IOException {
            super(socket.getInputStream(), BUFFER);
        }

        boolean isDrained() {
            return pos >= count;
        }
    }
}
