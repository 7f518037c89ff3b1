package dev.mantle.connectors.email;

import dev.mantle.connectors.LoopbackServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;

/** Gives a plain server on loopback the STARTTLS that GreenMail lacks, for one connection. */
final class StartTlsProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    /** Each reply answers one line of the client's, whose first word stands for {@code TAG}. */
    private StartTlsProxy(SSLContext keys, int serverPort, String greeting, String... replies) throws IOException {
        var unused = threads.submit(() -> {
            try (Socket client = listener.accept();
                    Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort)) {
                client.getOutputStream().write(LoopbackServer.utf8(greeting));
                for (String reply : replies) {
                    client.getOutputStream()
                            .write(LoopbackServer.utf8(
                                    reply.replace("TAG", line(client).split(" ", 2)[0])));
                }
                Socket secure = keys.getSocketFactory().createSocket(client, null, true);
                line(server);
                var unusedToo = threads.submit(() -> server.getInputStream().transferTo(secure.getOutputStream()));
                return secure.getInputStream().transferTo(server.getOutputStream());
            }
        });
    }

    static StartTlsProxy smtp(SSLContext keys, int serverPort) throws IOException {
        return new StartTlsProxy(keys, serverPort, "220 hi\r\n", "250-hi\r\n250 STARTTLS\r\n", "220 go\r\n");
    }

    static StartTlsProxy imap(SSLContext keys, int serverPort) throws IOException {
        return new StartTlsProxy(
                keys, serverPort, "* OK [CAPABILITY IMAP4rev1 STARTTLS LOGINDISABLED] hi\r\n", "TAG OK go\r\n");
    }

    String port() {
        return String.valueOf(listener.getLocalPort());
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }

    private static String line(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8)).readLine();
    }
}
